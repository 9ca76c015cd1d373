import { share } from "../share/share-dialog.tsx";
import { type Tab, tabKindFor } from "../shell/tabs.ts";
import type { Workspace } from "../shell/workspace.ts";
import { ask } from "../ui/dialogs.tsx";
import type { MenuItem } from "../ui/menu.tsx";
import { nameOf } from "../ui/paths.ts";
import { visible } from "../ui/text.ts";
import { attempt } from "../ui/toasts.tsx";
import { chooseFiles, saveAs } from "../ui/transfer.ts";
import { chosenItems } from "../upload/items.ts";
import { pathOf, type Row } from "./tree.ts";

/** A path as it was typed, without its empty and `.` parts. */
function tidy(path: string): string {
  const names = path.split("/").filter((name) => name !== "" && name !== ".");
  if (names.length === 0 || names.includes("..")) throw new Error("give a path inside this workspace, without ..");
  return names.join("/");
}

/** Expands or collapses a folder. Anything else is opened, and its tab is given. */
export async function activate({ tree, tabs, volume, showsTree }: Workspace, row: Row): Promise<Tab | undefined> {
  const path = pathOf(row);
  const isPlain = row.entry.type === "file" || row.entry.type === "directory";
  const { type, attached } = isPlain ? { type: row.entry.type, attached: undefined } : await volume.peek().stat(path);
  if (type === "directory") return void (tree.folder(path) ? tree.collapse(path) : tree.expand(path));
  const kind = tabKindFor({ type, attached });
  if (kind === undefined) throw new Error(`${visible(row.entry.name)} is a ${type}, which the console does not open`);
  showsTree.value = false;
  return tabs.open(kind, path);
}

export function create(workspace: Workspace, folder: string, what: "file" | "folder"): void {
  const run = async (typed: string): Promise<void> => {
    const [volume, path] = [workspace.volume.peek(), tidy(typed)];
    if (what === "file") await volume.writeFile(path, "", { exclusive: true, parents: true });
    else if (!(await volume.mkdir(path, { recursive: true }))) throw new Error("that folder exists already");
    workspace.tree.select(path);
    if (what === "folder") return;
    workspace.showsTree.value = false;
    workspace.tabs.open("file", path);
  };
  ask({
    title: `New ${what}`,
    field: { label: "Path", value: folder === "." ? "" : `${folder}/` },
    verb: "Create",
    run,
  });
}

export function rename(workspace: Workspace, from: string): void {
  const run = async (typed: string): Promise<void> => {
    const [volume, to] = [workspace.volume.peek(), tidy(typed)];
    if (to === from) return;
    await volume.rename(from, to, { exclusive: true });
    workspace.tabs.follow(from, to);
    workspace.tree.select(to);
  };
  const start = from.length - nameOf(from).length;
  const stem = [start, from.lastIndexOf(".") > start ? from.lastIndexOf(".") : from.length] as const;
  ask({ title: "Rename or move", field: { label: "Path", value: from, select: stem }, verb: "Rename", run });
}

export function remove({ volume, tabs }: Workspace, row: Row): void {
  const [path, { type, stats }] = [pathOf(row), row.entry];
  const attached = type === "file" ? undefined : stats?.attached?.res;
  const run = async (): Promise<void> => {
    await (attached ? volume.peek().detach(path) : volume.peek().rm(path, { recursive: true }));
    tabs.closeWithin(path);
  };
  const loss = `${visible(path)}${type === "directory" ? " and all that is in it" : ""} will be gone for everyone.`;
  const verb = attached ? "Detach" : "Delete";
  const detail = attached ? `${visible(attached)} keeps its content, but can no longer be opened from here.` : loss;
  ask({ title: `${verb} ${visible(row.entry.name)}?`, detail, verb, run });
}

export function download({ volume }: Workspace, path: string, name = nameOf(path)): void {
  attempt(async () => saveAs(name, await volume.peek().downloadLink(path)));
}

export function uploadItems({ uploads, tree }: Workspace, folder: string): MenuItem[] {
  return (["files", "folder"] as const).map((what) => ({
    icon: "upload",
    label: `Upload ${what}`,
    run: () =>
      chooseFiles(what, (files) => {
        tree.expand(folder);
        uploads.add(folder, chosenItems(files));
      }),
  }));
}

/** What can be done to any folder, the root included. */
export function folderMenu(workspace: Workspace, path: string): MenuItem[] {
  const { session } = workspace;
  const adding: MenuItem[] = [
    { icon: "newFile", label: "New file", run: () => create(workspace, path, "file") },
    { icon: "newFolder", label: "New folder", run: () => create(workspace, path, "folder") },
    ...uploadItems(workspace, path),
  ];
  const sharing: MenuItem = { icon: "share", label: "Share", run: () => share(session, path) };
  return session.can("WRITE_BYTES", "MODIFY_DIRECTORY") ? [...adding, sharing] : [sharing];
}

export function menuOf(workspace: Workspace, row: Row): (MenuItem | false)[] {
  const [path, { type, stats }] = [pathOf(row), row.entry];
  const mayModify = workspace.session.can("MODIFY_DIRECTORY");
  const removal = stats?.attached && type !== "file" ? "Detach" : "Delete";
  return [
    ...(type === "directory" ? folderMenu(workspace, path) : []),
    (type === "file" || type === "symlink") && {
      icon: "download",
      label: "Download",
      run: () => download(workspace, path),
    },
    mayModify && { icon: "rename", label: "Rename", run: () => rename(workspace, path) },
    mayModify && { icon: "trash", label: removal, run: () => remove(workspace, row) },
  ];
}
