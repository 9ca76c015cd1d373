import { connect } from "@berth/client";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Session } from "../session/session.ts";
import { SERVER, token } from "../session/token.ts";
import { Loading } from "../ui/controls.tsx";
import { closeOverlay, overlay } from "../ui/dialogs.tsx";
import { onAbort, useTask } from "../ui/tasks.ts";
import { visible } from "../ui/text.ts";
import { Toasts } from "../ui/toasts.tsx";
import { Ended, ResourceForm, TokenForm } from "./gate.tsx";
import { Header } from "./header.tsx";
import { ResourcePane } from "./panes.tsx";
import { WorkspaceView } from "./workspace-view.tsx";

function Open({ session }: { session: Session }): VNode {
  useEffect(() => {
    const warn = (event: Event): unknown => session.unsaved.size > 0 && event.preventDefault();
    document.title = `${visible(session.name)} · Berth`;
    addEventListener("beforeunload", warn);
    return () => {
      removeEventListener("beforeunload", warn);
      document.title = "Berth";
      closeOverlay();
    };
  }, [session]);
  return (
    <div class="app">
      {session.kind === "volume" ? (
        <WorkspaceView session={session} />
      ) : (
        <>
          <Header session={session} />
          <main class="pane">
            <ResourcePane session={session} access={session} onEnd={(error) => session.end(error)} />
          </main>
        </>
      )}
      {overlay.value}
      <Toasts />
    </div>
  );
}

function WithToken({ token }: { token: string }): VNode {
  const [session, setSession] = useState<Session | undefined>(undefined);
  const failure = useTask(
    async (signal) => {
      const berth = connect({ url: SERVER, token, retryMs: Infinity });
      onAbort(signal, () => berth.close());
      setSession(new Session(berth, await berth.capabilities.inspect()));
    },
    [token],
  );
  const error = failure ?? session?.ended.value;
  if (error !== undefined) return <Ended error={error} rescued={session?.rescued ?? []} />;
  if (session === undefined) return <Loading />;
  return session.info.res === "*" ? <ResourceForm berth={session.berth} /> : <Open session={session} />;
}

export function App(): VNode {
  return token.value === undefined ? <TokenForm /> : <WithToken key={token.value} token={token.value} />;
}
