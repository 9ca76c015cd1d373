import { type Berth, connect } from "@berth/client";
import { consoleLink } from "../commands/share.ts";
import { createWorkspace } from "../commands/workspace.ts";
import { mint } from "../support/mint.ts";

const NAME = "playground";
const RIGHTS = ["r", "w", "x", "ADMIN"] as const;
/** The attachments last as long as the key that made them. */
const KEY_SECONDS = 366 * 86_400;
const LINK_SECONDS = 30 * 86_400;
/** An extended attribute of the volume's root, set once it has been furnished. */
const FURNISHED = "user.berth.furnished";

const WELCOME = `# Welcome to Berth

This workspace is the volume \`${NAME}\`, with a terminal, a blob store and a scene in it.

- Edit this file and press Ctrl+S, or drop files and folders on the tree.
- Press **Share**, open the link in another window, and watch edits arrive. Then revoke it.

From the folder where \`dev\` runs (in a checkout, \`berth\` is \`npx --yes pnpm -s berth\`):

\`\`\`sh
berth term share ${NAME}          # your shell appears under "terminal"
berth cp -r ./docs ${NAME}:docs   # the tree follows as files arrive
\`\`\`
`;

/** Only the first start adds anything. Later ones renew the attachments, if the user has kept them all. */
async function furnish(berth: Berth): Promise<void> {
  const volume = berth.volume(NAME);
  const marks = volume.xattrs(".");
  if ((await marks.list()).includes(FURNISHED)) {
    const kept = (await volume.attachments()).filter(({ path, res }) => res === `${path}:${NAME}`);
    if (kept.length === 3) await createWorkspace(berth, NAME);
    return;
  }
  await createWorkspace(berth, NAME);
  if (!(await volume.exists("README.md"))) await volume.writeFile("README.md", WELCOME);
  await marks.set(FURNISHED, "1");
}

/** Readies a workspace to try things in, and gives the link that opens it in the console. */
export async function openPlayground(url: string, secret: string): Promise<string> {
  const berth = connect({ url, token: await mint(secret, { res: "*", rights: RIGHTS }, KEY_SECONDS) });
  await furnish(berth).finally(() => berth.close());
  return consoleLink(url, await mint(secret, { res: `volume:${NAME}`, rights: RIGHTS, sub: "owner" }, LINK_SECONDS));
}
