import { signal } from "@preact/signals";
import { render, type VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { Blank, Failure, Loading } from "../ui/controls.tsx";
import { Icon } from "../ui/icon.tsx";
import { useTask } from "../ui/tasks.ts";
import { ThemeButton } from "../ui/theme.tsx";
import { type Document, search, type Topic, topicsOf } from "./document.ts";
import { CallEntry, Prose, RouteEntry } from "./entries.tsx";

/** `TOPIC` or `TOPIC/ENTRY`. */
const place = signal(location.hash.slice(1));
const query = signal("");
addEventListener("hashchange", () => {
  place.value = location.hash.slice(1);
  query.value = "";
});

function TopicPage({ api, topic }: { api: Document; topic: Topic }): VNode {
  const calls = [...topic.methods, ...topic.events];
  return (
    <section>
      <p class="eyebrow">{topic.tag}</p>
      <h2>{topic.title}</h2>
      <p class="muted">
        <Prose>
          {topic.description ??
            "Send a token as `Authorization: Bearer TOKEN`. A refusal is `application/problem+json`."}
        </Prose>
      </p>
      <ul class="index" aria-label="On this page">
        {calls
          .map(({ title }) => title)
          .sort()
          .map((title) => (
            <li key={title}>
              <a href={`#${topic.id}/${title}`}>{title}</a>
            </li>
          ))}
      </ul>
      {topic.routes.map((route) => (
        <RouteEntry key={route.operationId} document={api} topic={topic.id} route={route} />
      ))}
      {calls.map((call) => (
        <CallEntry key={call.title} document={api} topic={topic.id} call={call} />
      ))}
    </section>
  );
}

function Reference({ api }: { api: Document }): VNode {
  const topics = useMemo(() => topicsOf(api), [api]);
  const current = topics.find(({ id }) => id === place.value.split("/")[0]) ?? topics[0];
  const shown = query.value ? search(topics, query.value) : topics.filter((topic) => topic === current);
  useEffect(() => {
    (document.getElementById(place.value) ?? document.querySelector("main section"))?.scrollIntoView();
    document.querySelector("nav [aria-current]")?.scrollIntoView({ block: "nearest", inline: "center" });
  }, [place.value]);
  return (
    <div class="reference">
      <nav aria-label="Topics">
        {[...Map.groupBy(topics, ({ tag }) => tag)].map(([tag, members]) => (
          <div key={tag}>
            <p class="eyebrow">{tag}</p>
            {members.map((topic) => (
              <a
                key={topic.id}
                href={`#${topic.id}`}
                aria-current={topic === current && !query.value ? "page" : undefined}
              >
                {topic.title}
              </a>
            ))}
          </div>
        ))}
      </nav>
      <main>
        {shown.map((topic) => (
          <TopicPage key={topic.id} {...{ api, topic }} />
        ))}
        {shown.length === 0 && <Blank icon="book" title="Nothing matches" />}
      </main>
    </div>
  );
}

function Page(): VNode {
  const [api, setApi] = useState<Document | undefined>(undefined);
  const failure = useTask(async () => {
    const answer = await fetch("openapi.json");
    if (!answer.ok) throw new Error(`the server answered ${answer.status} for its description`);
    setApi(await answer.json());
  }, []);
  return (
    <div class="app">
      <header class="top">
        <span class="logo">
          <Icon name="logo" />
        </span>
        <h1>Berth API</h1>
        <span class="fill" />
        <input
          type="search"
          placeholder="Search"
          aria-label="Search routes and methods"
          value={query.value}
          onInput={(event) => {
            query.value = event.currentTarget.value;
          }}
        />
        <a class="button quiet roomy" href="openapi.json">
          openapi.json
        </a>
        <a class="button quiet roomy" href="./">
          Console
        </a>
        <ThemeButton />
      </header>
      {failure ? <Failure error={failure} /> : api ? <Reference api={api} /> : <Loading />}
    </div>
  );
}

render(<Page />, document.body);
