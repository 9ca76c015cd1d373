import { KiB, MiB } from "@berth/protocol/limits";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { Budget } from "./budget.ts";
import { naming, type Tally } from "./tally.ts";
import { isSameTime } from "./times.ts";
import { ChangedError, codeOf, type Found, type Info, type Tree } from "./tree.ts";

/** With the weights below: 2048 small files at once, so that they share frames, or 8 large ones, or 2 huge ones. */
const BYTES_IN_FLIGHT = 32 * MiB;
const DIRECTORIES_IN_FLIGHT = 128;
const REMOVALS_AT_ONCE = 256;
const READ_ATTEMPTS = 3;

function weightOf(size: number): number {
  return size <= VOLUME_LIMITS.wholeFileBytes ? Math.max(size, 16 * KiB) : Math.min(Math.max(size, 4 * MiB), 16 * MiB);
}

export interface MirrorOptions {
  /** Remove what the source does not have. */
  readonly delete?: boolean;
  readonly dryRun?: boolean;
  /** What is ignored is neither copied nor deleted. These three take paths relative to the copy's root. */
  readonly isIgnored?: (path: string, isDirectory: boolean) => boolean;
  /** What is protected may be overwritten, but is not deleted. */
  readonly isProtected?: (path: string) => boolean;
  /** False for what is known not to have changed. */
  readonly isInFocus?: (path: string) => boolean;
}

/** One node's path on each side, and relative to the copy's root. */
interface Pair {
  readonly from: string;
  readonly to: string;
  readonly relative: string;
}

/** Where a copy starts, with what is on each side. */
export interface Root extends Omit<Pair, "relative"> {
  readonly info: Found;
  readonly existing: Found | undefined;
}

const under = (directory: string, name: string): string => (directory === "" ? name : `${directory}/${name}`);

/**
 * Makes a path of one tree a copy of a path of another. A node that fails is reported and the rest go on.
 * It enters only what it has seen to be a directory or has made one, so no symlink leads it out of either tree.
 */
export class Mirror {
  readonly #source: Tree;
  readonly #destination: Tree;
  readonly #tally: Tally;
  readonly #options: MirrorOptions;
  readonly #bytes = new Budget(BYTES_IN_FLIGHT);
  readonly #directories = new Budget(DIRECTORIES_IN_FLIGHT);
  #fatal: Error | undefined;

  constructor(source: Tree, destination: Tree, tally: Tally, options: MirrorOptions = {}) {
    this.#source = source;
    this.#destination = destination;
    this.#tally = tally;
    this.#options = options;
  }

  /** Throws only what would fail every file, such as a full disk or a revoked token. */
  async run(roots: readonly Root[]): Promise<void> {
    const running: Promise<unknown>[] = [];
    for (const { from, to, info, existing } of roots) {
      await this.#start(running, info, from, () => this.#copy({ from, to, relative: "" }, info, existing));
    }
    await Promise.all(running);
    if (this.#fatal !== undefined) throw this.#fatal;
  }

  /**
   * Waits for room, and adds `work` to `running`, where it gives false if it fails. A directory for which there is
   * no room is done on the spot: waiting could deadlock, because its parents hold the room.
   */
  async #start(running: Promise<unknown>[], node: Found, from: string, work: () => Promise<unknown>): Promise<void> {
    const attempt = async (): Promise<unknown> =>
      this.#fatal === undefined && work().catch((error: unknown) => this.#fail(this.#source.show(from), error));
    if (node.type !== "directory") {
      const weight = weightOf(node.type === "file" ? node.size : 0);
      await this.#bytes.take(weight);
      running.push(attempt().finally(() => this.#bytes.give(weight)));
    } else if (this.#directories.tryTake(1)) running.push(attempt().finally(() => this.#directories.give(1)));
    else running.push(Promise.resolve(await attempt()));
  }

  #fail(shown: string, cause: unknown): false {
    if (this.#source.isFatal(cause) || this.#destination.isFatal(cause)) this.#fatal ??= naming(shown, cause);
    else this.#tally.failed(shown, cause);
    return false;
  }

  /** Gives whether the destination's directory was touched. */
  async #copy(pair: Pair, found: Found, existing: Found | undefined): Promise<boolean> {
    if (found.type === "foreign") {
      if (found.isLoss) throw new Error(found.why);
      this.#tally.skipped(this.#source.show(pair.from), found.why);
      return false;
    }
    const shown = this.#destination.show(pair.to);
    if (existing?.type === "foreign") throw new Error(`${shown} is in the way: ${existing.why}`);
    const old = existing?.type === found.type ? existing : undefined;
    if (existing !== undefined && old === undefined) await this.#makeWay(pair, existing, found);
    const info = this.#asStored(found, old);
    if (info.type === "directory") {
      await this.#copyDirectory(pair, info, old);
      return old === undefined;
    }
    if (old !== undefined && hasSameContent(info, old)) {
      if (this.#hasSameAttributes(info, old)) this.#tally.unchanged();
      else await this.#change("update", pair.to, info, () => this.#destination.setAttributes(pair.to, info));
      return false;
    }
    if (this.#options.dryRun) this.#tally.changed("copy", shown, info);
    else if (info.type === "file") await this.#copyFile(pair, info, old);
    else await this.#change("copy", pair.to, info, () => this.#copySymlink(pair, info, old));
    return true;
  }

  async #change(
    action: "copy" | "update" | "delete",
    to: string,
    info: Info,
    apply: () => Promise<unknown>,
  ): Promise<void> {
    if (!this.#options.dryRun) await apply();
    this.#tally.changed(action, this.#destination.show(to), info);
  }

  /** Where the source has no mode, the destination keeps its own. */
  #asStored(info: Info, old: Info | undefined): Info {
    return { ...info, mode: info.mode === undefined ? old?.mode : info.mode & this.#destination.modeMask };
  }

  #hasSameAttributes(info: Info, old: Info): boolean {
    return info.mode === old.mode && isSameTime(info.mtimeNs, old.mtimeNs);
  }

  async #makeWay({ to, relative }: Pair, existing: Info, { type }: Info): Promise<void> {
    const isFull = existing.type === "directory" && (await this.#destination.list(to)).size > 0;
    if ((!isFull || this.#options.delete) && (await this.#remove(to, relative, existing))) return;
    const advice = this.#options.delete ? "holds what may not be deleted" : "is not empty; remove it first";
    throw new Error(`it is a ${type}, but the ${existing.type} ${this.#destination.show(to)} ${advice}`);
  }

  async #copyFile({ from, to }: Pair, listed: Info, old: Info | undefined): Promise<void> {
    const shown = this.#destination.show(to);
    for (let info = listed, attempt = 1; ; attempt++) {
      try {
        const bytes = await this.#source.read(from, info);
        const onProgress = (done: number): void => this.#tally.moved(shown, done, info.size);
        await this.#destination.write(to, bytes, info, bytes instanceof Uint8Array ? undefined : onProgress);
        return this.#tally.changed("copy", shown, info);
      } catch (error) {
        this.#tally.stopped(shown);
        const mayHaveChanged = error instanceof ChangedError || ["ENOENT", "ESTALE"].includes(codeOf(error) ?? "");
        if (!mayHaveChanged || attempt === READ_ATTEMPTS) throw error;
        const now = await this.#source.stat(from);
        if (now === undefined) return this.#tally.skipped(this.#source.show(from), "it was removed during the copy");
        if (now.type !== "file") throw error;
        info = this.#asStored(now, old);
      }
    }
  }

  async #copySymlink({ to }: Pair, info: Info, old: Info | undefined): Promise<void> {
    if (info.target === undefined) throw new Error("the symlink's target cannot be read");
    if (old !== undefined) await this.#destination.remove(to, old);
    await this.#destination.symlink(to, info.target);
    await this.#destination.setAttributes(to, info);
  }

  async #copyDirectory(pair: Pair, info: Info, old: Info | undefined): Promise<void> {
    const { dryRun } = this.#options;
    // The source first: if it cannot be listed, nothing may be deleted on its account.
    const entries = await this.#source.list(pair.from);
    const isNew = old === undefined && (dryRun || (await this.#destination.mkdir(pair.to, info)));
    if (isNew) this.#tally.changed("copy", this.#destination.show(pair.to), info);
    const wasPrepared = old !== undefined && !dryRun && (await this.#destination.prepare(pair.to, old));
    const present = isNew ? new Map<string, Found>() : await this.#destination.list(pair.to);

    const extras = this.#options.delete ? [...present].filter(([name]) => !entries.has(name)) : [];
    const wanted = extras.filter(([name]) => this.#options.isInFocus?.(under(pair.relative, name)) ?? true);
    // Deletions come first, to free space and names that differ only in case.
    const removals = await this.#removeAll(pair.to, pair.relative, wanted);
    const touches = await this.#copyEntries(pair, entries, present);

    // Last, because changes inside move a directory's time, and its mode may forbid them.
    if (this.#fatal !== undefined) return;
    const isTouched = wasPrepared || removals.includes(true) || touches.includes(true);
    const isStale = old === undefined || !this.#hasSameAttributes(info, old);
    if (!dryRun && (isStale || isTouched)) await this.#destination.setAttributes(pair.to, info);
    if (old !== undefined && info.mode !== old.mode)
      this.#tally.changed("update", this.#destination.show(pair.to), info);
  }

  async #copyEntries(parent: Pair, entries: Map<string, Found>, present: Map<string, Found>): Promise<unknown[]> {
    const running: Promise<unknown>[] = [];
    for (const [name, info] of entries) {
      const relative = under(parent.relative, name);
      const existing = present.get(name);
      if (this.#isIgnored(relative, info) || (existing !== undefined && this.#isIgnored(relative, existing))) continue;
      if (this.#options.isInFocus?.(relative) === false) continue;
      await this.#start(running, info, under(parent.from, name), async () => {
        if (info.type === "foreign" && info.isLoss) throw new Error(info.why);
        const pair = { from: this.#source.join(parent.from, name), to: this.#destination.join(parent.to, name) };
        return this.#copy({ ...pair, relative }, info, existing);
      });
    }
    return Promise.all(running);
  }

  #isIgnored(relative: string, { type }: Found): boolean {
    return this.#options.isIgnored?.(relative, type === "directory") ?? false;
  }

  /** Gives for each entry whether it is gone. The caller may hold room, so these take none, and go in batches. */
  async #removeAll(directory: string, relative: string, entries: readonly [string, Found][]): Promise<boolean[]> {
    const remove = ([name, info]: [string, Found]): Promise<boolean> | false =>
      info.type !== "foreign" && this.#remove(this.#destination.join(directory, name), under(relative, name), info);
    const leaves = entries.filter(([, { type }]) => type !== "directory");
    const results: boolean[] = [];
    for (let at = 0; at < leaves.length; at += REMOVALS_AT_ONCE) {
      results.push(...(await Promise.all(leaves.slice(at, at + REMOVALS_AT_ONCE).map(remove))));
    }
    for (const entry of entries) if (entry[1].type === "directory") results.push(await remove(entry));
    return results;
  }

  /** Gives whether it is gone. A directory stays if anything in it does. */
  async #remove(to: string, relative: string, info: Info): Promise<boolean> {
    if (this.#fatal !== undefined || this.#isIgnored(relative, info) || this.#options.isProtected?.(relative))
      return false;
    try {
      if (info.type === "directory") {
        const wasPrepared = !this.#options.dryRun && (await this.#destination.prepare(to, info));
        const results = await this.#removeAll(to, relative, [...(await this.#destination.list(to))]);
        if (results.includes(false)) {
          if (wasPrepared) await this.#destination.setAttributes(to, info);
          return false;
        }
      }
      await this.#change("delete", to, info, () => this.#destination.remove(to, info));
      return true;
    } catch (error) {
      return codeOf(error) === "ENOENT" || this.#fail(this.#destination.show(to), error);
    }
  }
}

function hasSameContent(info: Info, old: Info): boolean {
  if (info.type === "file") return info.size === old.size && isSameTime(info.mtimeNs, old.mtimeNs);
  return info.target !== undefined && old.target !== undefined && Buffer.compare(info.target, old.target) === 0;
}
