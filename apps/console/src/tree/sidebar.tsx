import type { VNode } from "preact";
import { enterTree } from "../shell/focus.ts";
import type { Workspace } from "../shell/workspace.ts";
import { IconButton } from "../ui/controls.tsx";
import { Icon } from "../ui/icon.tsx";
import { showMenu } from "../ui/menu.tsx";
import { folderOf } from "../ui/paths.ts";
import { count } from "../ui/text.ts";
import { UploadsView } from "../upload/uploads-view.tsx";
import { create, uploadItems } from "./actions.ts";
import { TreeView } from "./tree-view.tsx";

export function Sidebar({ workspace }: { workspace: Workspace }): VNode {
  const { tree, session, locks, tabs, showsTree } = workspace;
  /** New things go into the selected folder if it is open, and else beside the selection. */
  const here = (): string => {
    const path = tree.selected.peek() ?? ".";
    return [path, folderOf(path)].find((each) => tree.folder(each)) ?? ".";
  };
  const showLocks = (): void => {
    tabs.open("lock", ".");
    showsTree.value = false;
  };
  return (
    <nav class="sidebar" aria-label="Workspace">
      <div class="toolbar">
        <input
          type="search"
          placeholder="Filter"
          aria-label="Filter the open folders by name"
          onKeyDown={({ key }) => (key === "ArrowDown" || key === "Enter") && enterTree()}
          onInput={(event) => {
            tree.filter.value = event.currentTarget.value;
          }}
        />
        {session.can("WRITE_BYTES", "MODIFY_DIRECTORY") && (
          <>
            <IconButton icon="newFile" label="New file" onClick={() => create(workspace, here(), "file")} />
            <IconButton icon="newFolder" label="New folder" onClick={() => create(workspace, here(), "folder")} />
            <IconButton
              icon="upload"
              label="Upload"
              onClick={({ target }) => target instanceof Element && showMenu(target, uploadItems(workspace, here()))}
            />
          </>
        )}
      </div>
      <TreeView workspace={workspace} />
      <UploadsView uploads={workspace.uploads} />
      <footer class="statusbar">
        <span class="fill">{count(tree.rows.value.length, "item")}</span>
        <button type="button" class="quiet" onClick={showLocks}>
          <Icon name={locks.failure.value ? "alert" : "lock"} />
          {locks.failure.value ? "Locks unknown" : count(locks.all.value.length, "lock")}
        </button>
      </footer>
    </nav>
  );
}
