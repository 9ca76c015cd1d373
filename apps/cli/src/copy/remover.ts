import { Budget } from "./budget.ts";
import { type Job, under } from "./job.ts";
import { codeOf, type Found, type Info } from "./tree.ts";

const REMOVALS_IN_FLIGHT = 512;

/** Deletes from the destination one node at a time, so that whatever must be spared is, at any depth. */
export class Remover {
  readonly #job: Job;
  readonly #leaves = new Budget(REMOVALS_IN_FLIGHT);
  readonly #directories = new Budget(REMOVALS_IN_FLIGHT / 4);

  constructor(job: Job) {
    this.#job = job;
  }

  /** Gives for each entry whether it is gone. */
  async removeAll(directory: string, relative: string, entries: Iterable<[string, Found]>): Promise<boolean[]> {
    const running: Promise<boolean>[] = [];
    for (const [name, info] of entries) {
      const work = async (): Promise<boolean> =>
        info.type !== "foreign" &&
        this.remove(this.#job.destination.join(directory, name), under(relative, name), info);
      const attempt = (): Promise<boolean> =>
        work().catch((error: unknown) => this.#job.fail(this.#job.destination.show(under(directory, name)), error));
      if (info.type === "directory") await this.#directories.startOrRun(running, attempt);
      else await this.#leaves.start(running, 1, attempt);
    }
    return Promise.all(running);
  }

  /** Gives whether it is gone. A directory stays if anything in it does. */
  async remove(to: string, relative: string, info: Info): Promise<boolean> {
    const job = this.#job;
    const { destination, options } = job;
    if (job.fatal !== undefined || job.isIgnored(relative, info) || options.isProtected?.(relative)) return false;
    if (info.mount !== undefined) return false; // Emptying it would empty another volume.
    try {
      if (info.type === "directory") {
        const wasPrepared = !options.dryRun && (await destination.prepare(to, info));
        if ((await this.removeAll(to, relative, await destination.list(to))).includes(false)) {
          if (wasPrepared) await destination.setAttributes(to, info);
          return false;
        }
      }
      await job.change("delete", to, info, () => destination.remove(to, info));
    } catch (error) {
      if (codeOf(error) !== "ENOENT") throw error;
    }
    return true;
  }
}
