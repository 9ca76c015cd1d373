import type { AttachmentEntry, Claims, Target } from "@berth/client";
import { parseResource } from "@berth/protocol/resource";
import { quote } from "@berth/protocol/status";
import type { Command } from "commander";
import { parseRights } from "../support/arguments.ts";
import { UsageError } from "../support/errors.ts";
import { formatTime, printAll } from "../support/listing.ts";
import { examples, print, printable } from "../support/output.ts";
import { parseRemote } from "../support/remote.ts";
import { forEachTarget } from "../support/targets.ts";
import { formatRights } from "./token.ts";

interface Options {
  readonly rights?: Claims["rights"];
  readonly replace?: boolean;
  /** A token for the other resource. */
  readonly with?: string;
}

function withProof(command: Command): Command {
  return command.option("--with <token>", "a token for the other resource (default: yours, if it is a * token)");
}

function withTerms(command: Command): Command {
  return withProof(command)
    .option("--rights <rights>", "the most that anyone gets through it (default: the token's)", parseRights)
    .option("--replace", "take the place of what is attached there");
}

/** Reads `KIND:NAME` or `KIND:NAME/PART`. */
function parseTarget(text: string, options: Options): Target & { part?: string } {
  const [res = "", ...part] = text.split("/");
  if (parseResource(res) === undefined)
    throw new UsageError(`${quote(text)} names no resource; write terminal:NAME, blobs:NAME or scene:NAME`);
  return { res, token: options.with, part: part.join("/") || undefined };
}

function formatAttachment({ path, res, remotePath, rights, exp }: AttachmentEntry): string {
  const target = remotePath === undefined ? res : `${res}/${remotePath}`;
  return printable(`${path} -> ${target}  ${formatRights(rights)}  until ${formatTime(exp * 1000)}`);
}

function list(command: Command, target: string): Promise<void> {
  return forEachTarget(command, [target], async (volume, { path }) => {
    const top = await volume.realpath(path);
    async function* entries(): AsyncGenerator<AttachmentEntry> {
      yield* (await volume.attachments()).filter((each) => top === "." || `${each.path}/`.startsWith(`${top}/`));
    }
    await printAll(command, entries(), formatAttachment);
  });
}

export function registerMount(program: Command): void {
  withTerms(program.command("mount"))
    .description("mount a directory of one volume in another; with one argument, list what is attached")
    .argument("<VOLUME:path>", "what to mount, or where to list")
    .argument("[VOLUME:mount-point]")
    .addHelpText("after", examples("berth mount library:fonts demo:fonts --rights r", "berth mount demo:"))
    .action((source: string, at: string | undefined, options: Options, command: Command) => {
      if (at === undefined) return list(command, source);
      const from = parseRemote(source);
      const target = { res: `volume:${from.volume}`, path: from.path, token: options.with };
      return forEachTarget(command, [at], async (volume, { path }) =>
        print(command, await volume.mount(path, { ...options, ...target }), ""),
      );
    });

  withTerms(program.command("attach"))
    .description("put a terminal, a store, a scene or one blob in a directory")
    .argument("<resource>", "terminal:NAME, scene:NAME[/VIEW], blobs:NAME, or blobs:NAME/ROOT for a read-only file")
    .argument("<VOLUME:path>")
    .addHelpText("after", examples("berth attach terminal:build demo:build-log --rights r"))
    .action((resource: string, at: string, options: Options, command: Command) => {
      const { part, ...target } = parseTarget(resource, options);
      return forEachTarget(command, [at], async (volume, { path }) => {
        const attaching =
          part !== undefined && target.res?.startsWith("blobs:")
            ? volume.linkBlob(path, { ...target, root: part })
            : volume.attach(path, { ...options, ...target, path: part });
        print(command, await attaching, "");
      });
    });

  program
    .command("unmount")
    .alias("detach")
    .description("end a mount or an attachment, and every handle opened through it")
    .argument("<VOLUME:path...>")
    .addHelpText("after", examples("berth unmount demo:fonts", "berth detach demo:build-log"))
    .action((targets: string[], _, command: Command) =>
      forEachTarget(command, targets, async (volume, { path }) => print(command, await volume.detach(path), "")),
    );

  withProof(program.command("seal"))
    .description("move a file's content into a blob store, leave a read-only link, and print the blob's root")
    .argument("<VOLUME:path>")
    .argument("<blobs:NAME>")
    .addHelpText("after", examples("berth seal demo:release.tar blobs:demo"))
    .action((file: string, store: string, options: Options, command: Command) => {
      const target = parseTarget(store, options);
      return forEachTarget(command, [file], async (volume, { path }) => {
        const sealed = await volume.seal(path, target);
        print(command, sealed, sealed.root);
      });
    });
}
