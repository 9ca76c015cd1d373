import { naming, type Tally } from "./tally.ts";
import type { Found, Info, Tree } from "./tree.ts";

/** The predicates take paths relative to the copy's root. */
export interface JobOptions {
  /** Remove what the source does not have. */
  readonly delete?: boolean;
  readonly dryRun?: boolean;
  /** What is ignored is neither copied nor deleted. */
  readonly isIgnored?: (path: string, isDirectory: boolean) => boolean;
  /** What is protected may be overwritten, but is not deleted. */
  readonly isProtected?: (path: string) => boolean;
  /** False for what is known not to have changed. */
  readonly isInFocus?: (path: string) => boolean;
}

export const under = (directory: string, name: string): string => (directory === "" ? name : `${directory}/${name}`);

/** What the parts of one copy share. */
export class Job {
  readonly source: Tree;
  readonly destination: Tree;
  readonly tally: Tally;
  readonly options: JobOptions;
  /** Once this is set, no new work starts. */
  fatal: Error | undefined;

  constructor(source: Tree, destination: Tree, tally: Tally, options: JobOptions) {
    this.source = source;
    this.destination = destination;
    this.tally = tally;
    this.options = options;
  }

  fail(shown: string, cause: unknown): false {
    if (this.source.isFatal(cause) || this.destination.isFatal(cause)) this.fatal ??= naming(shown, cause);
    else this.tally.failed(shown, cause);
    return false;
  }

  /** Counts a change to the destination, and makes it unless this is a dry run. */
  async change(
    action: "copy" | "update" | "delete",
    to: string,
    info: Info,
    apply: () => Promise<void>,
  ): Promise<void> {
    if (!this.options.dryRun) await apply();
    this.tally.changed(action, this.destination.show(to), info);
  }

  isIgnored(relative: string, { type }: Found): boolean {
    return this.options.isIgnored?.(relative, type === "directory") ?? false;
  }
}
