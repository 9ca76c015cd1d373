import { setTimeout as sleep } from "node:timers/promises";
import { BerthError, type Program, type Terminal, type WindowSize } from "@berth/client";
import { Hosted } from "./hosted.ts";
import { ignore, localKeys, localSize, onStopSignal, takeOverLocalTerminal } from "./local.ts";

export { checkCommand } from "./child.ts";

const DEFAULT_SIZE: WindowSize = { width: 80, height: 24 };
/** Any size may be set, but each cell costs the mirror memory. */
const LARGEST_SIDE = 1000;
/** How long the last output and the exit code wait for a server that is away: normally, and after a signal. */
const LAST_WORDS_MS = 120_000;
const HURRIED_MS = 3000;

const fit = (cells: number): number => Math.min(Math.max(cells, 2), LARGEST_SIDE);

/** Opens a client for each command, so that nothing is run for a terminal that is taken. */
export async function openPrograms(terminal: Terminal, count: number): Promise<Program[]> {
  const first = await terminal.openProgram({ raw: true }).catch((error: unknown) => {
    if (!(error instanceof BerthError && error.status === "INVALID_ARGS" && /in use/.test(error.message))) throw error;
    throw new Error("this terminal is already shared; choose another name, or end that with `berth term hangup`");
  });
  const others = Array.from({ length: count - 1 }, (_, index) => terminal.openProgram({ id: index + 1, raw: true }));
  const [programs] = await Promise.all([Promise.all(others), first.resize(localSize() ?? DEFAULT_SIZE)]);
  return [first, ...programs];
}

/** Runs processes as the clients of one terminal. */
export class Host {
  /** Why the processes were hung up, if not by a signal. */
  failure: unknown;
  readonly #terminal: Terminal;
  readonly #running: Hosted[];
  readonly #stop = new AbortController();
  #active = 0;
  #size = localSize() ?? DEFAULT_SIZE;
  #isOver = false;

  constructor(terminal: Terminal, programs: readonly Program[], commands: readonly (readonly string[])[]) {
    const echo = process.stdin.isTTY ? (data: Buffer) => void process.stdout.write(data) : ignore;
    this.#terminal = terminal;
    this.#running = programs.map((program, id) => new Hosted(program, commands[id] ?? [], this.#size, echo));
  }

  /** Resolves, with the first program's exit code, once all have exited. `switchKey` shows the next of several. */
  async run(switchKey: number): Promise<number> {
    const all = [...this.#running];
    const restore = process.stdin.isTTY ? takeOverLocalTerminal() : ignore;
    onStopSignal(() => this.#hangUp());
    for (const hosted of all) {
      const lost = (error: unknown): unknown => this.#running.includes(hosted) && this.#cutOff(error);
      hosted.listen().then(() => lost(new Error("the terminal was hung up")), lost);
    }
    this.#follow().catch((error: unknown) => this.#cutOff(error));
    if (process.stdin.isTTY) this.#takeLocalInput(all.length > 1 ? switchKey : undefined).catch(ignore);

    const exits = Promise.all(all.map(({ child }) => child.exited));
    const retired = Promise.all(all.map((hosted) => this.#retire(hosted, exits)));
    const [code = 0] = await exits;
    const outOfPatience = sleep(LAST_WORDS_MS, undefined, { signal: this.#stop.signal }).catch(() => sleep(HURRIED_MS));
    await Promise.race([
      retired,
      outOfPatience.then(() => this.#cutOff(new Error("the last output could not be sent"))),
    ]);
    restore();
    return code;
  }

  async #retire(hosted: Hosted, exits: Promise<number[]>): Promise<void> {
    await hosted.child.exited;
    await hosted.drain();
    this.#running.splice(this.#running.indexOf(hosted), 1);
    const next = this.#after(hosted.program.id);
    try {
      if (next === undefined) {
        this.#isOver = true;
        return await hosted.program.exit((await exits)[0] ?? 0);
      }
      if (this.#active === hosted.program.id) await this.#activate(next);
      await hosted.program.close();
    } catch (error) {
      this.#cutOff(error);
    }
  }

  #after(id: number): Hosted | undefined {
    return this.#running.find(({ program }) => program.id > id) ?? this.#running[0];
  }

  async #activate({ program }: Hosted): Promise<void> {
    this.#active = program.id;
    await program.activate();
  }

  async #follow(): Promise<void> {
    for await (const { size, active } of this.#terminal.watchStatus()) {
      if (this.failure !== undefined || this.#isOver) return;
      this.#size = size;
      this.#active = active ?? this.#active;
      for (const hosted of this.#running) {
        if (size.width > 0 && size.height > 0) hosted.resize({ width: fit(size.width), height: fit(size.height) });
        hosted.show(hosted.program.id === this.#active);
      }
    }
  }

  /** The host's own keys go straight to the process, so they work while the server is away. */
  async #takeLocalInput(switchKey: number | undefined): Promise<void> {
    const claimSize = (): void => {
      const size = localSize();
      if (size === undefined || (size.width === this.#size.width && size.height === this.#size.height)) return;
      this.#size = size;
      this.#running[0]?.program.resize(size).catch(ignore);
    };
    process.stdout.on("resize", claimSize);
    for await (const keys of localKeys()) {
      claimSize();
      const next = keys.length === 1 && keys[0] === switchKey ? this.#after(this.#active) : undefined;
      if (next !== undefined) this.#activate(next).catch(ignore);
      else await this.#running.find(({ program }) => program.id === this.#active)?.child.write(keys);
    }
  }

  #cutOff(failure: unknown): void {
    this.failure ??= failure;
    for (const hosted of this.#running) hosted.show(false);
    this.#hangUp();
  }

  #hangUp(): void {
    this.#stop.abort();
    for (const { child } of this.#running) child.hangUp();
  }
}
