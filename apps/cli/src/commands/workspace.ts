import type { AttachmentEntry, Berth } from "@berth/client";
import type { Command } from "commander";
import { withBerth } from "../support/client.ts";
import { examples, print, printable } from "../support/output.ts";

/** Each is attached under the name of its kind. */
const KINDS = ["terminal", "blobs", "scene"] as const;

/**
 * Makes the volume `name`, with a terminal, a store and a scene of the same name in it. It needs a `*` token, and
 * the attachments last as long as that does. Run again, it keeps all content and renews them.
 */
export async function createWorkspace(berth: Berth, name: string): Promise<AttachmentEntry[]> {
  const volume = berth.volume(name);
  try {
    const { exp } = await berth.capabilities.inspect();
    const present = await volume.attachments();
    const attach = async (path: string): Promise<AttachmentEntry> => {
      const res = `${path}:${name}`;
      const old = present.find((each) => each.path === path && each.res === res);
      // Replacing ends the handles of everyone who is using it, so one with half of its time left stays.
      const isFresh = old !== undefined && old.exp > (Date.now() / 1000 + exp) / 2;
      const works = isFresh && (await volume.through(path).then(Boolean, () => false));
      return works ? old : { path, ...(await volume.attach(path, { res, replace: old !== undefined })) };
    };
    return await Promise.all(KINDS.map(attach));
  } finally {
    await volume.close();
  }
}

export function registerWorkspace(program: Command): void {
  const help = examples("berth workspace create demo");
  program
    .command("workspace")
    .description("a volume with a terminal, a store and a scene in it")
    .addHelpText("after", help)
    .command("create")
    .description("make a workspace; one that exists keeps its content")
    .argument("<name>")
    .addHelpText("after", help)
    .action((name: string, _, command: Command) =>
      withBerth(command, async (berth) => {
        const attachments = await createWorkspace(berth, name);
        const lines = attachments.map(({ path, res }) => printable(`${name}:${path} -> ${res}`));
        print(command, { volume: name, attachments }, lines.join("\n"));
      }),
    );
}
