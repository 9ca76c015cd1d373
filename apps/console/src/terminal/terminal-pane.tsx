import type { Terminal, TerminalStatus } from "@berth/client";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Access, ResourceProps } from "../session/session.ts";
import { SERVER } from "../session/token.ts";
import { CopyButton, IconButton } from "../ui/controls.tsx";
import { onAbort, useTask } from "../ui/tasks.ts";
import { shellWord, visible } from "../ui/text.ts";
import { attempt, complain } from "../ui/toasts.tsx";
import { saveAs } from "../ui/transfer.ts";
import { ownName, People } from "./people.tsx";
import { Screen } from "./screen.ts";

function NoHost({ access, exit }: { access: Access; exit: TerminalStatus["exit"] }): VNode {
  const { name } = access;
  const mayHost = access.can("EXECUTE");
  const command = `berth term share ${name.startsWith("-") ? "-- " : ""}${shellWord(name)}`;
  const ending = exit?.code === undefined ? "The session was hung up" : `The program exited with code ${exit.code}`;
  return (
    <div class="no-host" role="status">
      <h2>{exit ? ending : "No shell is attached"}</h2>
      <p>
        {mayHost ? "Run this on the machine whose shell you want to share:" : "It appears here as soon as a host runs:"}
      </p>
      <div class="command">
        <code>{visible(command)}</code>
        <CopyButton text={command} label="Copy the command" />
      </div>
      <p class="muted" hidden={!mayHost}>
        Beside <code>berth dev</code> that is all. Elsewhere, set <code>BERTH_URL</code> to <code>{SERVER}</code> and{" "}
        <code>BERTH_TOKEN</code> to a token that may host this terminal.
      </p>
    </div>
  );
}

function mayType({ people, you }: TerminalStatus): boolean {
  const self = people.find(({ id }) => id === you);
  return self !== undefined && self.role !== "WATCHER" && !self.muted;
}

export function TerminalPane({ session, access, onEnd }: ResourceProps): VNode {
  const element = useRef<HTMLDivElement | null>(null);
  const [present, setPresent] = useState<{ terminal: Terminal; status: TerminalStatus } | undefined>(undefined);

  const attend = async (host: HTMLElement, signal: AbortSignal): Promise<void> => {
    const terminal = access.berth.terminal();
    const screen = new Screen(terminal, host);
    const fail = (error: unknown): unknown => signal.aborted || onEnd(error);
    onAbort(signal, () => {
      screen.close();
      session.setAway(terminal, false);
      void terminal.close();
    });
    // Without a goodbye, this person would be listed until their lease lapsed.
    addEventListener("pagehide", () => void terminal.root.connection.close(), { signal });
    terminal.onState((state) => session.setAway(terminal, state === "reconnecting" && !signal.aborted));
    terminal.onError(complain);
    terminal.onEnd(fail);
    const name = ownName();
    if (name !== undefined) terminal.introduce(name).catch(() => {});

    let latest: TerminalStatus | undefined;
    let isShowing = false;
    const show = async (): Promise<void> => {
      isShowing = true;
      do await screen.show();
      while ((await terminal.status()).hosted);
      isShowing = false;
    };
    try {
      for await (const status of terminal.watchStatus(signal)) {
        if (!isShowing && (status.hosted || latest === undefined)) show().catch(fail);
        latest = status;
        screen.mayType = status.hosted && mayType(status);
        setPresent({ terminal, status });
      }
    } catch (error) {
      fail(error);
    }
  };
  useTask(async (signal) => element.current && attend(element.current, signal), [access]);

  const record = async (terminal: Terminal): Promise<void> =>
    saveAs(`${access.name}.cast`, [await terminal.recording()]);
  return (
    <>
      <div class="toolbar">
        {present && (
          <>
            <People {...present} mayModerate={access.can("ADMIN") || access.can("EXECUTE")} />
            {!mayType(present.status) && <span class="badge">Watching only</span>}
            <IconButton
              icon="download"
              label="Download a recording"
              onClick={() => attempt(() => record(present.terminal))}
            />
          </>
        )}
      </div>
      <section class="terminal-frame" aria-label="Terminal. Shift+Escape leaves it.">
        <div class="screen" ref={element} />
        {present?.status.hosted === false && <NoHost access={access} exit={present.status.exit} />}
      </section>
    </>
  );
}
