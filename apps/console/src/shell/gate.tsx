// The pages before a session, and after it.
import { type Berth, BerthError, claimsOf } from "@berth/client";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { isPassing, type Unsaved } from "../session/session.ts";
import { setToken, tokenIn } from "../session/token.ts";
import { Name } from "../ui/controls.tsx";
import { Icon, type IconName } from "../ui/icon.tsx";
import { messageOf } from "../ui/text.ts";
import { saveAs } from "../ui/transfer.ts";

/** `trouble` takes the logo's place. */
function Gate({ title, trouble, children }: { title: string; trouble?: IconName; children: ComponentChildren }): VNode {
  useLayoutEffect(() => document.querySelector<HTMLElement>(".card input")?.focus(), []);
  return (
    <main class="gate">
      <div class="card">
        <span class={trouble ? "logo trouble" : "logo"}>
          <Icon name={trouble ?? "logo"} />
        </span>
        <h1>{title}</h1>
        {children}
      </div>
      <a href="docs">API reference</a>
    </main>
  );
}

function Form({
  open,
  children,
}: {
  open(field: (name: string) => string): unknown;
  children: ComponentChildren;
}): VNode {
  const [error, setError] = useState<unknown>(undefined);
  const submit = async (form: HTMLFormElement): Promise<unknown> =>
    open((name) => String(new FormData(form).get(name)));
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        submit(event.currentTarget).catch(setError);
      }}
    >
      {children}
      {error !== undefined && (
        <p class="error" role="alert">
          {messageOf(error)}
        </p>
      )}
      <button type="submit" class="primary">
        Open
      </button>
    </form>
  );
}

export function TokenForm(): VNode {
  const open = (text: string): void => {
    claimsOf(text); // Throws if it is no token.
    setToken(text);
  };
  return (
    <Gate title="Open a workspace">
      <p>
        Paste a link or a token. <code>berth dev</code> prints one, and <code>berth share</code> makes more.
      </p>
      <Form open={(field) => open(tokenIn(field("token")))}>
        <label>
          Link or token
          <input name="token" required autocomplete="off" spellcheck={false} />
        </label>
      </Form>
    </Gate>
  );
}

/** The operator's key is exchanged for a token to one resource, and then forgotten. */
export function ResourceForm({ berth }: { berth: Berth }): VNode {
  const open = async (res: string): Promise<void> => setToken((await berth.capabilities.derive({ res })).token);
  return (
    <Gate title="Choose what to open">
      <p>This token opens everything on the server. The page keeps only a narrower one, for what you name here.</p>
      <Form open={(field) => open(`${field("kind")}:${field("name")}`)}>
        <label>
          Kind
          <select name="kind">
            <option value="volume">Volume or workspace</option>
            <option value="terminal">Terminal</option>
            <option value="blobs">Blob store</option>
            <option value="scene">Scene</option>
          </select>
        </label>
        <label>
          Name
          <input name="name" required autocapitalize="off" spellcheck={false} />
        </label>
      </Form>
      <button type="button" onClick={() => setToken(undefined)}>
        Use another link
      </button>
    </Gate>
  );
}

function explain(error: unknown): [icon: IconName, title: string, detail: string] {
  const reason = error instanceof BerthError ? error.reason : undefined;
  if (reason === "TOKEN_REVOKED") return ["lock", "Access was revoked", "This link was taken back. Ask for a new one."];
  if (reason === "TOKEN_EXPIRED") return ["clock", "This link has expired", "Ask whoever shared it for a new one."];
  if (reason === "TOKEN_INVALID") return ["alert", "This link is not valid", messageOf(error)];
  return [
    "alert",
    isPassing(error) ? "The server cannot be reached" : "This is no longer open to you",
    messageOf(error),
  ];
}

export function Ended({ error, rescued }: { error: unknown; rescued: readonly Unsaved[] }): VNode {
  const [trouble, title, detail] = explain(error);
  return (
    <Gate {...{ title, trouble }}>
      <p role="alert">{detail}</p>
      {rescued.length > 0 && <p>You had unsaved changes. Keep a copy before you leave:</p>}
      {rescued.map((file) => (
        <button type="button" class="primary" key={file} onClick={() => saveAs(file.name, [file.bytes()])}>
          <Icon name="download" />
          <Name>{file.name}</Name>
        </button>
      ))}
      {isPassing(error) && (
        <button type="button" class="primary" onClick={() => location.reload()}>
          Try again
        </button>
      )}
      <button type="button" onClick={() => setToken(undefined)}>
        Use another link
      </button>
    </Gate>
  );
}
