import { BerthError } from "@berth/client";
import { type Command, Option } from "commander";
import { LocalTree } from "../copy/local-tree.ts";
import { Mirror } from "../copy/mirror.ts";
import { checkPaths, checkRoots, isWithin, type Located, type Places, withPlaces } from "../copy/places.ts";
import { naming, Tally, type TallyOptions } from "../copy/tally.ts";
import { VolumeTree } from "../copy/volume-tree.ts";
import { UsageError } from "../support/errors.ts";
import { examples } from "../support/output.ts";
import { Changes, focusOn, LostTrack, type Watcher } from "../sync/changes.ts";
import { IGNORE_FILE, type IgnoreOptions, loadIgnores } from "../sync/ignores.ts";
import { watchLocal } from "../sync/local-watcher.ts";
import { watchVolume } from "../sync/volume-watcher.ts";

interface Options extends TallyOptions, IgnoreOptions {
  readonly watch?: boolean;
  readonly delete?: boolean;
}

const EVERYTHING: ReadonlySet<string> = new Set([""]);

async function startWatch({ tree, path }: Located, changes: Changes): Promise<Watcher> {
  if (tree instanceof LocalTree) return watchLocal(tree, path, changes);
  if (tree instanceof VolumeTree) return watchVolume(tree.volume, path, changes);
  throw new UsageError("this source cannot be watched");
}

async function sync(places: Places, from: string, to: string, options: Options, command: Command): Promise<void> {
  const [source, destination] = await Promise.all([places.source(from), places.destination(to)]);
  if (source.found.type !== "directory") throw naming(from, "it is not a directory; `berth cp` copies a file");
  checkRoots(source, destination);
  if (isWithin(source, destination)) throw naming(from, "it lies inside the destination");
  if (options.delete && destination.tree instanceof VolumeTree) destination.tree.require("ENUMERATE", "--delete");
  const local = [source, destination].find(({ tree }) => tree instanceof LocalTree)?.path;
  let rules = loadIgnores(local, options);
  if (destination.found === undefined && !options.dryRun) await destination.tree.makeParents(destination.path);

  const pass = async (changed: ReadonlySet<string>): Promise<Tally> => {
    const [info, existing] = await Promise.all([
      source.tree.stat(source.path),
      destination.tree.stat(destination.path),
    ]);
    // A source that has gone is not an empty one: nothing is deleted on its account.
    if (info?.type !== "directory") throw naming(from, "the directory is gone");
    checkRoots(source, { ...destination, found: existing });
    const tally = new Tally(command, options);
    const isInFocus = changed.has("") || existing === undefined ? undefined : focusOn(changed);
    await new Mirror(source.tree, destination.tree, tally, { ...options, ...rules, isInFocus })
      .run([{ from: source.path, to: destination.path, info, existing }])
      .finally(() => tally.clear());
    return tally;
  };

  const changes = new Changes();
  const watcher = options.watch ? await startWatch(source, changes) : undefined;
  try {
    (await pass(EVERYTHING)).summarize();
    while (watcher !== undefined) {
      const paths = await changes.next();
      const before = rules;
      rules = loadIgnores(local, options);
      const changed = rules.text === before.text ? paths : EVERYTHING;
      watcher.beforePass?.(changed);
      const tally = await pass(changed);
      if (tally.hasChanges) tally.summarize();
    }
  } finally {
    await watcher?.close();
  }
}

/** True if a new connection and a pass over everything put it right, as after this machine has slept. */
function isCuredByRestart(error: unknown): boolean {
  if (!(error instanceof BerthError)) return error instanceof LostTrack;
  return error.status === "IO_OVERRUN" || error.reason === "LEASE_LAPSED" || error.reason === "CONNECTION_CLOSED";
}

async function run(from: string, to: string, options: Options, command: Command): Promise<void> {
  checkPaths([from], to);
  if (from === "-" || to === "-") throw new UsageError("sync takes directories; write ./- for one called -");
  const patience = options.watch ? { retryMs: Infinity } : {};
  for (;;) {
    try {
      return await withPlaces(command, (places) => sync(places, from, to, options, command), patience);
    } catch (error) {
      if (!options.watch || !isCuredByRestart(error)) throw error;
    }
  }
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function registerSync(program: Command): void {
  program
    .command("sync")
    .summary("mirror a directory one way, once or as it changes")
    .description(
      "Mirror a directory one way: to, from or between volumes. Patterns have the syntax of .gitignore, and are " +
        `also read from ${IGNORE_FILE} in the local directory. What they match is never copied and never deleted.`,
    )
    .argument("<source>", "DIR or VOLUME:path")
    .argument("<destination>", "DIR or VOLUME:path")
    .option("--delete", "remove what the source does not have")
    .addOption(new Option("-w, --watch", "go on mirroring changes until interrupted").conflicts("dryRun"))
    .option("-n, --dry-run", "print the changes and make none")
    .option("--ignore <pattern>", "leave out what matches; may be repeated", collect)
    .option("--ignore-file <file>", "read patterns from a local file; may be repeated", collect)
    .option("-v, --verbose", "print each change")
    .option("-q, --quiet", "print only problems")
    .addHelpText(
      "after",
      examples(
        "berth sync . demo:app --ignore-file .gitignore --ignore .git --watch",
        "berth sync demo:app ./app --delete --dry-run",
      ),
    )
    .action(run);
}
