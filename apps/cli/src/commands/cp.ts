import { basename, posix, resolve } from "node:path";
import type { Command } from "commander";
import { Mirror, type Root } from "../copy/mirror.ts";
import { checkPaths, checkRoots, type Located, type Places, withPlaces } from "../copy/places.ts";
import { copyFromStream, copyToStream, isStream } from "../copy/streams.ts";
import { naming, Tally, type TallyOptions } from "../copy/tally.ts";
import type { Tree } from "../copy/tree.ts";
import { report, UsageError } from "../support/errors.ts";
import { examples, wantsJson } from "../support/output.ts";
import { isRemote, parseRemote } from "../support/remote.ts";

interface Options extends TallyOptions {
  readonly recursive?: boolean;
}

/** The last name as it was typed, so that a symlink's copy is called as the symlink is. */
function nameOf(text: string): string {
  if (!isRemote(text)) return basename(resolve(text));
  const { volume, path } = parseRemote(text);
  return posix.basename(posix.resolve("/", path)) || volume;
}

async function inside({ tree, path, found }: Located, name: string): Promise<Located> {
  const child = tree.join(path, name);
  return { tree, path: child, found: found && (await tree.stat(child)) };
}

async function copyAll(
  places: Places,
  texts: readonly string[],
  destinationText: string,
  options: Options,
  tally: Tally,
  command: Command,
): Promise<void> {
  const named = await places.destination(destinationText);
  const mustBeDirectory = texts.length > 1 || /[/\\]$/.test(destinationText);
  if (mustBeDirectory && (named.found?.type ?? "directory") !== "directory") {
    throw naming(destinationText, "it is not a directory");
  }
  const roots = new Map<Tree, Root[]>();
  const taken = new Set<string>();
  const plan = async (text: string): Promise<void> => {
    const source = await places.source(text);
    const isDirectory = source.found.type === "directory";
    if (isDirectory && !options.recursive) throw naming(text, "it is a directory; use -r");
    const goesInside = isDirectory ? texts.length > 1 : mustBeDirectory || named.found?.type === "directory";
    const destination = goesInside ? await inside(named, nameOf(text)) : named;
    checkRoots(source, destination);
    if (taken.has(destination.path)) throw naming(text, "another source has the same name");
    taken.add(destination.path);
    const ofTree = roots.get(source.tree) ?? [];
    ofTree.push({ from: source.path, to: destination.path, info: source.found, existing: destination.found });
    roots.set(source.tree, ofTree);
  };
  const planned = await Promise.allSettled(texts.map(plan));
  for (const result of planned) {
    if (result.status === "fulfilled") continue;
    if (texts.length === 1) throw result.reason;
    tally.counts.failed++;
    process.exitCode = report(result.reason, wantsJson(command));
  }
  const [first] = taken;
  if (first !== undefined && named.found === undefined) await named.tree.makeParents(first);
  for (const [tree, ofTree] of roots) await new Mirror(tree, named.tree, tally).run(ofTree);
}

async function copy(paths: string[], options: Options, command: Command): Promise<void> {
  const sources = paths.slice(0, -1);
  const [source] = sources;
  const destination = paths.at(-1) ?? "";
  if (source === undefined) throw new UsageError("cp needs a source and a destination");
  checkPaths(sources, destination);
  if (sources.length > 1 && (sources.includes("-") || isStream(destination))) {
    throw new UsageError("a stream is copied from or to one file only");
  }
  await withPlaces(command, async (places) => {
    if (isStream(destination)) return copyToStream(places, source, destination);
    const tally = new Tally(command, options);
    const copying =
      sources.length === 1 && isStream(source)
        ? copyFromStream(places, source, destination, tally)
        : copyAll(places, sources, destination, options, tally, command);
    await copying.finally(() => tally.clear());
    tally.summarize();
  });
}

export function registerCp(program: Command): void {
  program
    .command("cp")
    .summary("copy files and directories to, from and between volumes")
    .description(
      "Copy to, from and between volumes, keeping modes, times, symlinks and empty directories. Files whose size " +
        "and time are unchanged are skipped. With one directory as the source, the destination becomes its copy; " +
        "a file, or several sources, go inside a destination that is a directory. `-` is standard input or output.",
    )
    .usage("[options] <source...> <destination>")
    .argument("<paths...>")
    .option("-r, --recursive", "copy directories")
    .option("-v, --verbose", "print each change")
    .option("-q, --quiet", "print only problems")
    .addHelpText(
      "after",
      examples(
        "berth cp -r ./src demo:src          # demo:src becomes a copy of ./src",
        "berth cp -r demo:src ./restored",
        "berth cp a.txt b.txt demo:notes/",
        "berth cp -r demo:src backup:src",
        "tar cz src | berth cp - demo:src.tgz",
      ),
    )
    .action(copy);
}
