import { formatBytes } from "@berth/client";
import type { VNode } from "preact";
import { imageTypeOf } from "../editor/image-types.ts";
import { describeLocks } from "../locks/locks.ts";
import { tabKindFor } from "../shell/tabs.ts";
import type { Workspace } from "../shell/workspace.ts";
import { Name } from "../ui/controls.tsx";
import { Icon, type IconName } from "../ui/icon.tsx";
import { showMenu } from "../ui/menu.tsx";
import { messageOf, visible } from "../ui/text.ts";
import { attempt } from "../ui/toasts.tsx";
import { activate, menuOf } from "./actions.ts";
import type { Entry } from "./listing.ts";
import { pathOf, type Row } from "./tree.ts";

export const ROW_HEIGHT = 28;
const INDENT = 14;

function iconOf({ name, type, stats }: Entry): IconName {
  if (type === "directory") return stats?.attached ? "volume" : "directory";
  if (type === "file") return imageTypeOf(name) ? "image" : "file";
  if (type === "tty") return "terminal";
  return (stats && tabKindFor(stats)) ?? (type === "symlink" || type === "service" ? "link" : "file");
}

interface TreeRowProps {
  readonly workspace: Workspace;
  readonly row: Row;
  readonly index: number;
  readonly isSelected: boolean;
  readonly isDropTarget: boolean;
  /** Changes when the entry's `stats` may have. */
  readonly version: number;
}

export function TreeRow({ workspace, row, index, isSelected, isDropTarget }: TreeRowProps): VNode {
  const { tree, locks } = workspace;
  const [path, { entry }] = [pathOf(row), row];
  const folder = tree.folder(path);
  const held = describeLocks(locks.on(path));
  const isFolder = entry.type === "directory" || folder !== undefined;
  const size = entry.type === "file" && entry.stats ? formatBytes(entry.stats.size) : undefined;

  const act = (event: MouseEvent): void => {
    event.preventDefault();
    tree.selected.value = path;
    const isOnMore = event.target instanceof Element && event.target.closest(".more") !== null;
    if (event.type === "contextmenu" || isOnMore) showMenu(event, menuOf(workspace, row));
    else attempt(() => activate(workspace, row));
  };
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the tree holds the focus and takes the keys
    <div
      id={`row-${index}`}
      class={isDropTarget ? "row drop" : "row"}
      style={{ top: `${index * ROW_HEIGHT}px`, paddingLeft: `${4 + row.depth * INDENT}px` }}
      title={visible(entry.stats?.target === undefined ? entry.name : `${entry.name} → ${entry.stats.target}`)}
      role="treeitem"
      aria-label={visible(entry.name)}
      aria-description={held}
      aria-level={row.depth + 1}
      aria-posinset={row.position}
      aria-setsize={row.siblings}
      aria-selected={isSelected}
      aria-expanded={isFolder ? folder !== undefined : undefined}
      onClick={act}
      onContextMenu={act}
    >
      <span class="twist">{isFolder && <Icon name="chevron" />}</span>
      <Icon name={iconOf(entry)} />
      <Name>{entry.name}</Name>
      {held && (
        <span class="mark" title={held}>
          <Icon name="lock" />
        </span>
      )}
      {folder?.error !== undefined && (
        <span class="mark" title={messageOf(folder.error)}>
          <Icon name="alert" />
        </span>
      )}
      <span class="size">{folder?.isLoading ? "loading…" : size}</span>
      {menuOf(workspace, row).some(Boolean) && (
        <span class="more" title="Actions">
          <Icon name="more" />
        </span>
      )}
    </div>
  );
}
