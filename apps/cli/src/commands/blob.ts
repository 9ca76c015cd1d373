import { formatBytes } from "@berth/client";
import type { Command } from "commander";
import { parseSize } from "../support/arguments.ts";
import { UsageError } from "../support/errors.ts";
import { formatFields, formatTime, printAll } from "../support/listing.ts";
import { examples, print } from "../support/output.ts";
import { getBlob, hashFiles, putFiles, withStore } from "./blob-transfer.ts";

function list(name: string, _: unknown, command: Command): Promise<void> {
  return withStore(command, name, (store) =>
    printAll(
      command,
      store.list(),
      (blob) => `${blob.root}  ${String(blob.size).padStart(12)}  ${formatTime(blob.createdMs)}`,
    ),
  );
}

function remove(
  name: string,
  roots: string[],
  { destroy, force }: { readonly destroy?: boolean; readonly force?: boolean },
  command: Command,
): Promise<void> {
  if (Boolean(destroy) === roots.length > 0) throw new UsageError("name the roots to remove, or else use --destroy");
  if (force && !destroy) throw new UsageError("--force goes with --destroy");
  return withStore(command, name, async (store) => {
    if (destroy) {
      await store.destroy({ force });
      print(command, { destroyed: name }, "");
    }
    for (const root of roots) {
      await store.delete(root);
      print(command, { removed: root }, "");
    }
  });
}

function quota(name: string, size: number | undefined, _: unknown, command: Command): Promise<void> {
  return withStore(command, name, async (store) => {
    if (size !== undefined) await store.setQuota(size);
    const usage = await store.usage();
    const fields = {
      blobs: `${usage.blobs}, using ${formatBytes(usage.usedBytes)}`,
      uploads: `${usage.uploads} unfinished, reserving ${formatBytes(usage.reservedBytes)}`,
      quota: formatBytes(usage.quotaBytes),
    };
    print(command, usage, formatFields(fields));
  });
}

export function registerBlob(program: Command): void {
  const blob = program.command("blob").description("store and fetch content by its Merkle root");
  blob
    .command("put")
    .description("upload files and print their roots; run again after an interruption to resume")
    .argument("<STORE>")
    .argument("<file...>", "- is standard input, which cannot resume")
    .option("--force", "send content that the store has, which repairs a damaged copy")
    .addHelpText("after", examples("berth blob put demo video.mp4", "tar c src | berth blob put demo -"))
    .action(putFiles);
  blob
    .command("get")
    .description("download a blob, and check it against its root")
    .argument("<STORE>")
    .argument("<root>")
    .argument("[file]", "appears only once it is whole; - is standard output", "-")
    .addHelpText("after", examples("berth blob get demo $ROOT video.mp4"))
    .action(getBlob);
  blob
    .command("ls")
    .description("list a store's blobs, with size and time")
    .argument("<STORE>")
    .addHelpText("after", examples("berth blob ls demo"))
    .action(list);
  blob
    .command("rm")
    .description("remove blobs, or destroy a store")
    .argument("<STORE>")
    .argument("[root...]")
    .option("--destroy", "remove the whole store and end its connections; needs ADMIN")
    .option("--force", "destroy it even if a volume links its blobs")
    .addHelpText("after", examples("berth blob rm demo $ROOT", "berth blob rm demo --destroy"))
    .action(remove);
  blob
    .command("hash")
    .description("print the roots of local files; needs no server")
    .argument("<file...>", "- is standard input")
    .addHelpText("after", examples("berth blob hash video.mp4"))
    .action(hashFiles);
  blob
    .command("quota")
    .description("show what a store holds, or set its quota")
    .argument("<STORE>")
    .argument("[size]", "the new quota; needs ADMIN", parseSize)
    .addHelpText("after", examples("berth blob quota demo", "berth blob quota demo 10G"))
    .action(quota);
}
