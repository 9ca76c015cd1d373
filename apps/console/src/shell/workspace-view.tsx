import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Session } from "../session/session.ts";
import { Sidebar } from "../tree/sidebar.tsx";
import { Blank, IconButton, Loading } from "../ui/controls.tsx";
import { Splitter } from "../ui/splitter.tsx";
import { useTask } from "../ui/tasks.ts";
import { carriesFiles } from "../ui/transfer.ts";
import { droppedItems } from "../upload/items.ts";
import { cycleRegions } from "./focus.ts";
import { Header } from "./header.tsx";
import { TabPane } from "./panes.tsx";
import { TabBar } from "./tab-bar.tsx";
import { GROUPS, type Group } from "./tabs.ts";
import { Workspace } from "./workspace.ts";

/** A pane that is not in front stays alive, with its unsaved text or its place at a terminal. */
function TabGroup({ workspace, group }: { workspace: Workspace; group: Group }): VNode | null {
  const { tabs } = workspace;
  const [members, front] = [tabs.within(group), tabs.frontOf(group)];
  if (members.length === 0) return null;
  return (
    <div class={`group ${group}`}>
      <TabBar {...{ tabs, group }} />
      {members.map((tab) => (
        <div
          key={tab.id}
          id={`pane-${tab.id}`}
          tabIndex={-1}
          class="pane"
          role="tabpanel"
          aria-labelledby={`tab-${tab.id}`}
          hidden={tab !== front}
        >
          <TabPane workspace={workspace} tab={tab} />
        </div>
      ))}
    </div>
  );
}

function Panes({ workspace }: { workspace: Workspace }): VNode {
  const { tabs, session, uploads } = workspace;
  const mayUpload = session.can("WRITE_BYTES", "MODIFY_DIRECTORY");
  /** Dropped files go to the root, and not into an editor's text. A blob store takes its own. */
  const onDrop = (event: DragEvent): void => {
    const isOnStore = event.target instanceof Element && event.target.closest(".store") !== null;
    if (isOnStore || event.dataTransfer === null || !carriesFiles(event)) return;
    event.preventDefault();
    if (mayUpload) uploads.add(".", droppedItems(event.dataTransfer));
  };
  return (
    <main onDropCapture={onDrop}>
      {tabs.all.value.length === 0 && (
        <Blank icon="directory" title="Nothing is open">
          <p>Choose something in the tree{mayUpload && ", or drop files and folders here"}.</p>
        </Blank>
      )}
      <TabGroup key="items" workspace={workspace} group="items" />
      {GROUPS.every((group) => tabs.frontOf(group)) && <Splitter size="height" label="Height above the terminals" />}
      <TabGroup key="terminals" workspace={workspace} group="terminals" />
    </main>
  );
}

export function WorkspaceView({ session }: { session: Session }): VNode {
  const [workspace, setWorkspace] = useState<Workspace | undefined>(undefined);
  useTask(
    (signal) => {
      let made: Workspace | undefined;
      const held = session.hold(
        () => session.berth.volume(),
        (volume) => {
          made?.reconnect(volume);
          made ??= new Workspace(session, volume, signal);
          setWorkspace(made);
        },
        signal,
      );
      return held.catch((error: unknown) => session.end(error));
    },
    [session],
  );
  useEffect(() => {
    addEventListener("keydown", cycleRegions);
    return () => removeEventListener("keydown", cycleRegions);
  }, []);
  if (workspace === undefined) return <Loading />;
  const { showsTree, sole } = workspace;
  if (sole.value !== undefined) {
    return (
      <>
        <Header session={session} />
        <main class="pane">
          <TabPane workspace={workspace} tab={sole.value} />
        </main>
      </>
    );
  }
  const toggle = (): void => {
    showsTree.value = !showsTree.value;
  };
  return (
    <>
      <Header session={session}>
        <IconButton
          icon="menu"
          label={showsTree.value ? "Hide files" : "Show files"}
          class="cramped"
          onClick={toggle}
        />
      </Header>
      <div class={showsTree.value ? "workspace shows-tree" : "workspace"}>
        <Sidebar workspace={workspace} />
        <Splitter size="width" label="Width of the tree" />
        <Panes workspace={workspace} />
      </div>
    </>
  );
}
