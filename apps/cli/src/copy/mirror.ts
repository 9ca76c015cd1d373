import { KiB, MiB } from "@berth/protocol/limits";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { Budget } from "./budget.ts";
import { Job, type JobOptions, under } from "./job.ts";
import { Remover } from "./remover.ts";
import type { Tally } from "./tally.ts";
import { isSameTime } from "./times.ts";
import { ChangedError, codeOf, type Found, type Info, type Tree } from "./tree.ts";

/** With the weights below: 2048 small files at once, so that they share frames, or 8 large ones, or 2 huge ones. */
const BYTES_IN_FLIGHT = 32 * MiB;
const DIRECTORIES_IN_FLIGHT = 128;
const READ_ATTEMPTS = 3;
const LOOP: Found = { type: "foreign", why: "it is mounted inside itself", isLoss: false };
const VANISHED = "it was removed during the copy";

function weightOf(size: number): number {
  return size <= VOLUME_LIMITS.wholeFileBytes ? Math.max(size, 16 * KiB) : Math.min(Math.max(size, 4 * MiB), 16 * MiB);
}

/** One node's path on each side, and relative to the copy's root. */
interface Pair {
  readonly from: string;
  readonly to: string;
  readonly relative: string;
  /** The source's mount points on the way here. */
  readonly mounts: readonly string[];
}

/** Where a copy starts, with what is on each side. */
export interface Root extends Pick<Pair, "from" | "to"> {
  readonly info: Found;
  readonly existing: Found | undefined;
}

/**
 * Makes a path of one tree a copy of a path of another. A node that fails is reported and the rest go on.
 * It enters only what it has seen to be a directory or has made one, so no symlink leads it out of either tree.
 */
export class Mirror {
  readonly #job: Job;
  readonly #remover: Remover;
  readonly #bytes = new Budget(BYTES_IN_FLIGHT);
  readonly #directories = new Budget(DIRECTORIES_IN_FLIGHT);

  constructor(source: Tree, destination: Tree, tally: Tally, options: JobOptions = {}) {
    this.#job = new Job(source, destination, tally, options);
    this.#remover = new Remover(this.#job);
  }

  /** Throws only what would fail every file, such as a full disk or a revoked token. */
  async run(roots: readonly Root[]): Promise<void> {
    const running: Promise<boolean>[] = [];
    for (const { from, to, info, existing } of roots) {
      await this.#start(running, info, from, () => this.#copy({ from, to, relative: "", mounts: [] }, info, existing));
    }
    await Promise.all(running);
    if (this.#job.fatal !== undefined) throw this.#job.fatal;
  }

  /** Waits for room, and adds `work` to `running`, where it gives false if it fails. */
  #start(running: Promise<boolean>[], node: Found, from: string, work: () => Promise<boolean>): Promise<void> {
    const job = this.#job;
    const attempt = async (): Promise<boolean> =>
      job.fatal === undefined && work().catch((error: unknown) => job.fail(job.source.show(from), error));
    if (node.type === "directory") return this.#directories.startOrRun(running, attempt);
    return this.#bytes.start(running, weightOf(node.type === "file" ? node.size : 0), attempt);
  }

  /** Gives whether the destination's directory was touched. */
  async #copy(pair: Pair, found: Found, existing: Found | undefined): Promise<boolean> {
    const { source, destination, tally, options } = this.#job;
    if (found.type === "foreign") {
      if (found.isLoss) throw new Error(found.why);
      tally.skipped(source.show(pair.from), found.why);
      return false;
    }
    const shown = destination.show(pair.to);
    if (existing?.type === "foreign") throw new Error(`${shown} is in the way: ${existing.why}`);
    const old = existing?.type === found.type ? existing : undefined;
    if (existing !== undefined && old === undefined) await this.#makeWay(pair, existing, found);
    const info = this.#asStored(found, old);
    if (info.type === "directory") {
      await this.#copyDirectory(pair, info, old);
      return old === undefined;
    }
    if (old !== undefined && hasSameContent(info, old)) {
      if (hasSameAttributes(info, old)) tally.unchanged();
      else await this.#job.change("update", pair.to, info, () => destination.setAttributes(pair.to, info));
      return false;
    }
    if (options.dryRun) tally.changed("copy", shown, info);
    else if (info.type === "file") await this.#copyFile(pair, info, old);
    else await this.#job.change("copy", pair.to, info, () => this.#copySymlink(pair, info, old));
    return true;
  }

  /** Where the source has no mode, the destination keeps its own. */
  #asStored(info: Info, old: Info | undefined): Info {
    return { ...info, mode: info.mode === undefined ? old?.mode : info.mode & this.#job.destination.modeMask };
  }

  async #makeWay({ to, relative }: Pair, existing: Info, { type }: Info): Promise<void> {
    const { destination, options } = this.#job;
    const isFull = existing.type === "directory" && (await destination.list(to)).size > 0;
    if ((!isFull || options.delete) && (await this.#remover.remove(to, relative, existing))) return;
    const advice = options.delete ? "holds what may not be deleted" : "is not empty; remove it first";
    throw new Error(`it is a ${type}, but the ${existing.type} ${destination.show(to)} ${advice}`);
  }

  async #copyFile({ from, to }: Pair, listed: Info, old: Info | undefined): Promise<void> {
    const { source, destination, tally } = this.#job;
    const shown = destination.show(to);
    for (let info = listed, attempt = 1; ; attempt++) {
      try {
        const bytes = await source.read(from, info);
        const onProgress = (done: number): void => tally.moved(shown, done, info.size);
        await destination.write(to, bytes, info, bytes instanceof Uint8Array ? undefined : onProgress);
        return tally.changed("copy", shown, info);
      } catch (error) {
        tally.stopped(shown);
        const mayHaveChanged = error instanceof ChangedError || ["ENOENT", "ESTALE"].includes(codeOf(error) ?? "");
        if (!mayHaveChanged || attempt === READ_ATTEMPTS) throw error;
        const now = await source.stat(from);
        if (now === undefined) return tally.skipped(source.show(from), VANISHED);
        if (now.type !== "file") throw error;
        info = this.#asStored(now, old);
      }
    }
  }

  async #copySymlink({ to }: Pair, info: Info, old: Info | undefined): Promise<void> {
    const { destination } = this.#job;
    if (info.target === undefined) throw new Error("the symlink's target cannot be read");
    if (old !== undefined) await destination.remove(to, old);
    await destination.symlink(to, info.target);
    await destination.setAttributes(to, info);
  }

  async #copyDirectory(pair: Pair, info: Info, old: Info | undefined): Promise<void> {
    const { source, destination, tally, options } = this.#job;
    const { dryRun } = options;
    // The source first: if it cannot be listed, nothing may be deleted on its account.
    const entries = await source
      .list(pair.from)
      .catch((error: unknown) => (codeOf(error) === "ENOENT" ? undefined : Promise.reject(error)));
    if (entries === undefined) return tally.skipped(source.show(pair.from), VANISHED);
    const isNew = old === undefined && (dryRun || (await destination.mkdir(pair.to, info)));
    if (isNew) tally.changed("copy", destination.show(pair.to), info);
    const wasPrepared = old !== undefined && !dryRun && (await destination.prepare(pair.to, old));
    const present = isNew ? new Map<string, Found>() : await destination.list(pair.to);

    const extras = options.delete ? [...present].filter(([name]) => !entries.has(name)) : [];
    const wanted = extras.filter(([name]) => options.isInFocus?.(under(pair.relative, name)) ?? true);
    // Deletions come first, to free space and names that differ only in case.
    const removals = await this.#remover.removeAll(pair.to, pair.relative, wanted);
    const touches = await this.#copyEntries(pair, entries, present);

    // Last, because changes inside move a directory's time, and its mode may forbid them. A mount keeps its own.
    if (this.#job.fatal !== undefined || old?.mount !== undefined) return;
    const isTouched = wasPrepared || removals.includes(true) || touches.includes(true);
    const isStale = old === undefined || !hasSameAttributes(info, old);
    if (!dryRun && (isStale || isTouched)) await destination.setAttributes(pair.to, info);
    if (old !== undefined && info.mode !== old.mode) tally.changed("update", destination.show(pair.to), info);
  }

  async #copyEntries(parent: Pair, entries: Map<string, Found>, present: Map<string, Found>): Promise<boolean[]> {
    const { source, destination, options } = this.#job;
    const running: Promise<boolean>[] = [];
    for (const [name, info] of entries) {
      const relative = under(parent.relative, name);
      const existing = present.get(name);
      if (this.#job.isIgnored(relative, info) || (existing !== undefined && this.#job.isIgnored(relative, existing)))
        continue;
      if (options.isInFocus?.(relative) === false) continue;
      await this.#start(running, info, under(parent.from, name), async () => {
        if (info.type === "foreign" && info.isLoss) throw new Error(info.why); // Its name may be none to join.
        const pair = { from: source.join(parent.from, name), to: destination.join(parent.to, name) };
        const mount = info.type === "directory" ? info.mount : undefined;
        const mounts = mount === undefined ? parent.mounts : [...parent.mounts, mount];
        const isLoop = mount !== undefined && parent.mounts.includes(mount);
        return this.#copy({ ...pair, relative, mounts }, isLoop ? LOOP : info, existing);
      });
    }
    return Promise.all(running);
  }
}

function hasSameContent(info: Info, old: Info): boolean {
  if (info.type === "file") return info.size === old.size && isSameTime(info.mtimeNs, old.mtimeNs);
  return info.target !== undefined && old.target !== undefined && Buffer.compare(info.target, old.target) === 0;
}

function hasSameAttributes(info: Info, old: Info): boolean {
  return info.mode === old.mode && isSameTime(info.mtimeNs, old.mtimeNs);
}
