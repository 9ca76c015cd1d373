// No acknowledged change is lost or doubled, no file is seen half replaced, and watchers hear of each change once.
import type { Volume } from "@berth/client";
import { KiB } from "@berth/protocol/limits";
import type { Random } from "../random.ts";
import { check, isSame, type Trial, together, type Workload } from "../trial.ts";

const MOST_FILES = 24;
const WHOLE = "whole";

export const mountedName = (trial: Trial): string => `${trial.id}-mounted`;

/** One client's directory, beside what it must hold. Most of its changes fail or show if they are applied twice. */
class Writer {
  readonly #volume: Volume;
  readonly #directory: string;
  readonly #random: Random;
  readonly #files = new Map<string, Uint8Array>();
  /** The events that the watcher is still to hear. */
  readonly #unheard: string[] = [];
  #made = 0;

  constructor(volume: Volume, directory: string, random: Random) {
    this.#volume = volume;
    this.#directory = directory;
    this.#random = random;
  }

  async start(trial: Trial): Promise<void> {
    await this.#volume.mkdir(this.#directory);
    const watcher = await trial.client().volume(trial.id).watch(this.#directory);
    void trial.background(`the watcher of ${this.#directory}`, async () => {
      for await (const { event, from, path } of watcher) {
        const [heard, due] = [[event, from, path].filter(Boolean).join(" "), this.#unheard.shift()];
        check(heard === due, `it heard "${heard}" when the next change was "${due}"`);
      }
    });
  }

  async step(): Promise<void> {
    const [volume, random, files] = [this.#volume, this.#random, this.#files];
    const name = random.pick([...files.keys()]);
    const content = files.get(name ?? "");
    const fresh = `f${++this.#made}`;
    const data = random.bytes(random.chance(0.03) ? random.between(513, 900) * KiB : random.between(1, 6000));
    const kind = files.size >= MOST_FILES ? 1 : random.between(0, 7);
    if (name === undefined || content === undefined || kind === 0 || kind === 7) {
      this.#unheard.push(`added ${fresh}`);
      files.set(fresh, data);
      check((await volume.writeFile(this.#path(fresh), data)).created, `${fresh} was created twice`);
    } else if (kind === 1) {
      this.#unheard.push(`removed ${name}`);
      files.delete(name);
      await volume.rm(this.#path(name));
    } else if (kind === 2) {
      this.#unheard.push(`renamed ${name} ${fresh}`);
      files.set(fresh, content).delete(name);
      await volume.rename(this.#path(name), this.#path(fresh));
    } else if (kind === 3) {
      this.#unheard.push(`changed ${name}`);
      files.set(name, data);
      await volume.writeFile(this.#path(name), data);
    } else if (kind === 4) await this.#compare(name, content);
    else {
      const tail = data.subarray(0, 6000);
      this.#unheard.push(`changed ${name}`);
      files.set(name, Buffer.concat([content, tail]));
      await volume.appendFile(this.#path(name), tail);
    }
  }

  async verify(trial: Trial): Promise<void> {
    const listed = (await this.#volume.readdir(this.#directory)).map(({ name }) => name).sort();
    check(listed.join() === [...this.#files.keys()].sort().join(), `${this.#directory} holds the wrong names`);
    for (const [name, content] of this.#files) await this.#compare(name, content);
    await trial.eventually(
      () => this.#unheard.length === 0,
      () => `the watcher of ${this.#directory} never heard "${this.#unheard[0]}"`,
    );
  }

  async #compare(name: string, content: Uint8Array): Promise<void> {
    const found = await this.#volume.readFile(this.#path(name));
    check(isSame(found, content), `${name} has ${found.length} bytes that are not the ${content.length} written`);
  }

  #path(name: string): string {
    return `${this.#directory}/${name}`;
  }
}

/** Numbered records through one handle that stays open, several on their way at once. Its offset is the server's. */
async function recorder(trial: Trial): Promise<Workload> {
  const volume = trial.client().volume(trial.id);
  const file = await volume.open("records", "w");
  const random = trial.random("records");
  const recordOf = (n: number): string => `${String(n).padStart(9)}\n`;
  let count = 0;
  const step = async (): Promise<void> => {
    const writes: Promise<void>[] = [];
    for (let left = random.between(1, 6); left > 0; left--) {
      writes.push(file.write(recordOf(count++)));
      volume.connection.flush();
    }
    await Promise.all(writes);
    const [offset, due] = [await file.seek(0, "CURRENT"), count * recordOf(0).length];
    check(offset === due, `a write was ${offset > due ? "doubled" : "lost"}: the offset is ${offset}, not ${due}`);
  };
  const verify = async (): Promise<void> => {
    const due = Array.from({ length: count }, (_, n) => recordOf(n)).join("");
    check((await volume.readFile("records", "utf8")) === due, "the records are not those that were written");
  };
  return { steps: [step], verify };
}

/** One client replaces a file that is too large for a frame, and another reads it. Each version is one byte repeated. */
async function replacer(trial: Trial): Promise<Workload> {
  const [writer, reader] = [trial.client().volume(trial.id), trial.client().volume(trial.id)];
  const contentOf = (version: number): Uint8Array => new Uint8Array(520 * KiB + version).fill(1 + (version % 255));
  let acknowledged = 0;
  await writer.writeFile(WHOLE, contentOf(0));
  const read = async (): Promise<boolean> => {
    const least = acknowledged;
    // A download that broke off cannot go on with another version, and says so.
    const found = await reader.readFile(WHOLE).catch((error) => {
      if (error.reason !== "PRECONDITION_FAILED") throw error;
      trial.refusals.add("download of a replaced file");
    });
    if (found === undefined) return false;
    const version = found.length - contentOf(0).length;
    check(version >= least && isSame(found, contentOf(version)), "a file was read half replaced, or stale");
    return true;
  };
  const replace = async (): Promise<void> => {
    const replaced = writer.writeFile(WHOLE, contentOf(acknowledged + 1)).then(() => acknowledged++);
    await Promise.all([replaced, read()]);
    await trial.rest(300);
  };
  return { steps: [replace], verify: async () => check(await read(), "the last version cannot be read") };
}

export async function files(trial: Trial): Promise<Workload> {
  const admin = trial.client();
  const [volume, mounted] = [admin.volume(trial.id), admin.volume(mountedName(trial))];
  await mounted.mkdir("exported");
  await volume.mount("mount", { res: `volume:${mountedName(trial)}`, path: "exported" });
  const writers = ["first", "second", "mount/third"].map(
    (directory) => new Writer(trial.client().volume(trial.id), directory, trial.random(directory)),
  );
  await Promise.all(writers.map((writer) => writer.start(trial)));
  const writing = writers.map((writer) => ({ steps: [() => writer.step()], verify: () => writer.verify(trial) }));
  return together([...writing, await recorder(trial), await replacer(trial)]);
}
