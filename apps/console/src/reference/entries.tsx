import type { ComponentChildren, VNode } from "preact";
import type { Document, Message, Route, Schema } from "./document.ts";
import { shapeOf } from "./shape.ts";

/** Text in which backticks mark code. */
export function Prose({ children = "" }: { children?: string }): VNode {
  return <>{children.split("`").map((part, index) => (index % 2 ? <code key={part}>{part}</code> : part))}</>;
}

function Shape({ document, label, schema }: { document: Document; label: string; schema?: Schema }): VNode | null {
  const text = schema ? shapeOf(document, schema) : "{}";
  if (text === "{}" || text === "unknown") return null;
  return (
    <figure>
      <figcaption>
        <Prose>{label}</Prose>
      </figcaption>
      <pre>
        {text.split("\n").map((line, index) => (
          <span
            key={index}
            class={/^ *\/\//.test(line) ? "muted" : undefined}
            style={{ "--indent": `${line.search(/\S/)}ch` }}
          >
            {`${line}\n`}
          </span>
        ))}
      </pre>
    </figure>
  );
}

function Terms({ title, terms }: { title: string; terms: readonly (readonly [string, string?])[] }): VNode | null {
  if (terms.length === 0) return null;
  return (
    <>
      <h4>{title}</h4>
      <dl>
        {terms.map(([term, meaning]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>
              <Prose>{meaning}</Prose>
            </dd>
          </div>
        ))}
      </dl>
    </>
  );
}

function Entry(props: { id: string; title: ComponentChildren; badges?: string[]; children: ComponentChildren }): VNode {
  return (
    <article id={props.id}>
      <h3>
        <a href={`#${props.id}`}>{props.title}</a>
        {props.badges?.map((badge) => (
          <span key={badge} class="badge">
            {badge}
          </span>
        ))}
      </h3>
      {props.children}
    </article>
  );
}

const schemaOf = (message?: Message): Schema | undefined => Object.values(message?.content ?? {})[0]?.schema;

export function RouteEntry({ document, topic, route }: { document: Document; topic: string; route: Route }): VNode {
  const { operationId, verb, path, summary, description, parameters = [], requestBody, responses } = route;
  const answers = Object.entries(responses).filter(([status]) => status !== "default");
  const title = (
    <>
      <span class="verb">{verb}</span> {path}
    </>
  );
  return (
    <Entry id={`${topic}/${operationId}`} title={title}>
      <p>
        <Prose>{`${summary}. ${description ?? ""}`}</Prose>
      </p>
      <Terms title="Parameters" terms={parameters.map((each) => [`${each.name} (${each.in})`, each.description])} />
      <Terms title="Answers" terms={answers.map(([status, answer]) => [status, answer.description])} />
      <div class="shapes">
        <Shape document={document} label="Request body" schema={schemaOf(requestBody)} />
        <Shape
          document={document}
          label="Answer body"
          schema={answers.map(([, answer]) => schemaOf(answer)).find(Boolean)}
        />
      </div>
    </Entry>
  );
}

/** A method, or an event, which has no `x-berth`. */
export function CallEntry({ document, topic, call }: { document: Document; topic: string; call: Schema }): VNode {
  const traits = call["x-berth"];
  const notes = [
    !traits && "event",
    traits?.mutates && "changes state",
    traits?.waits && "may wait",
    traits?.opens && "opens a handle",
  ];
  const badges = [
    ...(traits?.rights ?? []).map((right) => `needs ${right}`),
    ...notes.filter((note) => typeof note === "string"),
  ];
  return (
    <Entry id={`${topic}/${call.title}`} title={call.title} badges={badges}>
      <p>
        <Prose>{call.description}</Prose>
      </p>
      <div class="shapes">
        <Shape document={document} label="Arguments" schema={traits ? call.properties?.args : call} />
        <Shape document={document} label="Result" schema={traits?.result} />
      </div>
      <Terms title="Errors" terms={Object.entries(traits?.errors ?? {})} />
    </Entry>
  );
}
