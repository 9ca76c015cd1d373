import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { enterPane } from "../shell/focus.ts";
import type { Workspace } from "../shell/workspace.ts";
import { showMenu } from "../ui/menu.tsx";
import { folderOf, nameOf } from "../ui/paths.ts";
import { messageOf } from "../ui/text.ts";
import { attempt } from "../ui/toasts.tsx";
import { carriesFiles } from "../ui/transfer.ts";
import { useRowWindow } from "../ui/window.ts";
import { droppedItems } from "../upload/items.ts";
import { activate, folderMenu, menuOf, remove, rename } from "./actions.ts";
import { pathOf, type Row } from "./tree.ts";
import { ROW_HEIGHT, TreeRow } from "./tree-row.tsx";

/** Keys typed with less than this between them spell one name. */
const SPELLING_MS = 700;

function indexOf(rows: readonly Row[], path: string | undefined): number {
  if (path === undefined) return -1;
  const [parent, name] = [folderOf(path), nameOf(path)];
  return rows.findIndex((row) => row.entry.name === name && row.parent === parent);
}

/** The first row from `start` on, and then from the top, whose name begins with `prefix`. */
function seek(rows: readonly Row[], start: number, prefix: string): number {
  const matches = ({ entry }: Row): boolean => entry.name.slice(0, prefix.length).toLowerCase() === prefix;
  const ahead = rows.findIndex((row, index) => index >= start && matches(row));
  return ahead >= 0 ? ahead : rows.findIndex(matches);
}

function whyEmpty({ tree, session }: Workspace): string {
  if (!session.can("ENUMERATE")) return "This link does not show what is in its folder.";
  const root = tree.folder(".");
  if (root?.error !== undefined) return `This folder cannot be listed. ${messageOf(root.error)}`;
  return root?.isLoading
    ? "Loading…"
    : tree.filter.value
      ? "No name in an open folder matches."
      : "This folder is empty.";
}

/** Draws only the rows in sight. The focus stays on the tree itself, so scrolling cannot take it away. */
export function TreeView({ workspace }: { workspace: Workspace }): VNode {
  const { tree, session } = workspace;
  const [rows, selected] = [tree.rows.value, tree.selected.value];
  const { ref, from, to, pageRows, reveal, shift } = useRowWindow(rows.length, ROW_HEIGHT);
  const at = useMemo(() => indexOf(rows, selected), [rows, selected]);
  const [dropFolder, setDropFolder] = useState<string | undefined>(undefined);
  const shown = rows.slice(from, to);
  useEffect(() => void (session.can("GET_ATTRIBUTES") && tree.describe(shown)));
  useEffect(() => void (at >= 0 && reveal(at)), [selected, at >= 0]);

  // When rows come and go above those in sight, these stay where they are.
  const before = useRef(rows);
  useLayoutEffect(() => {
    const top = Math.floor((ref.current?.scrollTop ?? 0) / ROW_HEIGHT);
    const anchor = top > 0 ? before.current[top]?.entry : undefined;
    const now = anchor ? rows.findIndex(({ entry }) => entry === anchor) : -1;
    before.current = rows;
    if (now >= 0) shift(now - top);
  }, [rows]);

  const goTo = (index: number): void => {
    const row = rows[Math.max(0, Math.min(index, rows.length - 1))];
    if (row !== undefined) tree.selected.value = pathOf(row);
  };
  const keysOn = (row: Row, path = pathOf(row)): Record<string, () => unknown> => ({
    Enter: () =>
      attempt(async () => {
        const tab = await activate(workspace, row);
        if (tab !== undefined) requestAnimationFrame(() => enterPane(tab));
      }),
    ArrowRight: () => (tree.folder(path) ? goTo(at + 1) : row.entry.type === "directory" && tree.expand(path)),
    ArrowLeft: () => (tree.folder(path) ? tree.collapse(path) : row.depth > 0 && goTo(indexOf(rows, row.parent))),
    F2: () => session.can("MODIFY_DIRECTORY") && rename(workspace, path),
    Delete: () => session.can("MODIFY_DIRECTORY") && remove(workspace, row),
  });
  const spelled = useRef({ text: "", at: 0 });
  const spell = ({ key, timeStamp }: KeyboardEvent): void => {
    const earlier = timeStamp - spelled.current.at < SPELLING_MS ? spelled.current.text : "";
    spelled.current = { text: earlier + key.toLowerCase(), at: timeStamp };
    const found = seek(rows, earlier ? at : at + 1, spelled.current.text);
    if (found >= 0) goTo(found);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const isLetter = event.key.length === 1 && !event.ctrlKey && !event.metaKey;
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: pageRows, PageUp: -pageRows, Home: -Infinity, End: Infinity };
    const step = new Map(Object.entries(steps)).get(event.key);
    const onRow = isLetter ? () => spell(event) : rows[at] && keysOn(rows[at])[event.key];
    const run = step === undefined ? onRow : () => goTo(at + step);
    if (run === undefined || event.altKey) return;
    event.preventDefault();
    run();
  };
  /** From the keyboard, or from the space under the rows, which stands for the root. A row takes its own clicks. */
  const onContextMenu = (event: MouseEvent): void => {
    if (event.defaultPrevented) return;
    event.preventDefault();
    const row = event.button === 2 ? undefined : rows[at];
    if (row === undefined) showMenu(event, folderMenu(workspace, "."));
    else showMenu(document.getElementById(`row-${at}`) ?? event, menuOf(workspace, row));
  };
  const onClick = ({ target }: MouseEvent): void => {
    if (target === ref.current) tree.selected.value = undefined;
  };

  const folderUnder = ({ clientY }: DragEvent): string => {
    const top = (ref.current?.getBoundingClientRect().top ?? 0) - (ref.current?.scrollTop ?? 0);
    const row = rows[Math.floor((clientY - top) / ROW_HEIGHT)];
    return row === undefined ? "." : row.entry.type === "directory" ? pathOf(row) : row.parent;
  };
  const mayDrop = (event: DragEvent): boolean => carriesFiles(event) && session.can("WRITE_BYTES", "MODIFY_DIRECTORY");
  const onDrop = (event: DragEvent): void => {
    setDropFolder(undefined);
    if (!mayDrop(event) || event.dataTransfer === null) return;
    const folder = folderUnder(event);
    tree.expand(folder);
    workspace.uploads.add(folder, droppedItems(event.dataTransfer));
  };

  return (
    <div
      ref={ref}
      class={dropFolder === "." ? "tree drop" : "tree"}
      role="tree"
      aria-label="Files"
      aria-busy={tree.folder(".")?.isLoading}
      aria-activedescendant={at >= from && at < to ? `row-${at}` : undefined}
      tabIndex={0}
      onDragOver={(event) => mayDrop(event) && setDropFolder(folderUnder(event))}
      onDragLeave={() => setDropFolder(undefined)}
      {...{ onKeyDown, onClick, onContextMenu, onDrop }}
    >
      {rows.length === 0 && <p class="muted">{whyEmpty(workspace)}</p>}
      <div class="rows" style={{ height: `${rows.length * ROW_HEIGHT}px` }}>
        {shown.map((row, offset) => (
          <TreeRow
            key={pathOf(row)}
            {...{ workspace, row }}
            index={from + offset}
            isSelected={from + offset === at}
            isDropTarget={pathOf(row) === dropFolder}
            version={tree.details.value}
          />
        ))}
      </div>
    </div>
  );
}
