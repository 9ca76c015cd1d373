import { once } from "node:events";
import type { Terminal, WindowSize } from "@berth/client";
import { CLEAR, ignore, keyName, localKeys, localSize, onStopSignal, takeOverLocalTerminal } from "./local.ts";

export interface AttachOptions {
  readonly detachKey: number;
  /** Neither type nor resize, whatever the token allows. */
  readonly watch?: boolean;
  readonly name?: string;
}

interface Ending {
  readonly code: number;
  readonly note?: string;
}

/** Joins the local terminal to a shared one, and gives the exit code: the program's, or 0 after a detach. */
export async function attach(terminal: Terminal, { detachKey, watch, name }: AttachOptions): Promise<number> {
  const { stdin, stdout, stderr } = process;
  if (name !== undefined) await terminal.introduce(name);
  const status = await terminal.status();
  const mayType = status.people.some(({ id, role }) => id === status.you && role !== "WATCHER");
  if (!status.hosted && status.exit === undefined) stderr.write("Nothing is shared here yet; waiting.\n");
  if (stdin.isTTY) stderr.write(`${mayType && !watch ? "Attached" : "Watching"}. ${keyName(detachKey)} detaches.\n`);
  let size: WindowSize = status.size;

  // A watcher tries too, and is refused, because the host may hand over a typing token at any time.
  const claimSize = (): void => {
    const own = localSize();
    if (watch || own === undefined || (own.width === size.width && own.height === size.height)) return;
    size = own;
    terminal.resize(own).catch(() => {
      size = { width: 0, height: 0 };
    });
  };

  const draw = async (): Promise<Ending> => {
    for await (const event of terminal.view()) {
      if (event.type === "exit")
        return event.code === undefined ? { code: 1, note: "the terminal was hung up" } : { code: event.code };
      if (event.type === "resize") {
        size = event.size;
        continue;
      }
      if (event.type === "redraw" && stdout.isTTY) stdout.write(CLEAR);
      if (event.type === "redraw" && event.gap && !stderr.isTTY) stderr.write("berth: some output was missed\n");
      if (!stdout.write(event.data)) await once(stdout, "drain");
    }
    return { code: 0 };
  };

  /** The end of piped input is not the end of the viewing, so this settles only for a detach. */
  const type = (detach: (ending: Ending) => void): Promise<void> =>
    (async () => {
      for await (const keys of localKeys()) {
        const at = stdin.isTTY ? keys.indexOf(detachKey) : -1;
        const typed = at < 0 ? keys : keys.subarray(0, at);
        if (!watch && typed.length > 0) {
          claimSize();
          const written = terminal.write(typed).catch(ignore);
          // At a keyboard the detach key must get through, however long the keys before it wait.
          if (!stdin.isTTY) await written;
        }
        if (at >= 0) return detach({ code: 0, note: "detached" });
      }
    })().catch(ignore);

  // A refusal cannot be printed into the shared screen, so a terminal rings instead.
  const stopReporting = terminal.onError(({ message }) => {
    if (stdin.isTTY) return void stderr.write("\x07");
    stderr.write(`berth: the input was refused: ${message}\n`);
    stopReporting();
  });
  const restore = takeOverLocalTerminal();
  stdout.on("resize", claimSize);
  claimSize();
  const { code, note } = await new Promise<Ending>((resolve, reject) => {
    onStopSignal((code) => resolve({ code }));
    draw().then(resolve, reject);
    void type(resolve);
  }).finally(restore);
  if (note !== undefined) stderr.write(`\nberth: ${note}\n`);
  return code;
}
