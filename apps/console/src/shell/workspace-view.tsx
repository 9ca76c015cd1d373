import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Session } from "../session/session.ts";
import { Sidebar } from "../tree/sidebar.tsx";
import { Blank, IconButton, Loading } from "../ui/controls.tsx";
import { useTask } from "../ui/tasks.ts";
import { Header } from "./header.tsx";
import { TabPane } from "./panes.tsx";
import { TabBar } from "./tab-bar.tsx";
import { Workspace } from "./workspace.ts";

function Panes({ workspace }: { workspace: Workspace }): VNode {
  const { tabs, session } = workspace;
  if (tabs.all.value.length === 0) {
    return (
      <Blank icon="directory" title="Nothing is open">
        <p>
          Choose something in the tree
          {session.can("WRITE_BYTES", "MODIFY_DIRECTORY") && ", or drop files and folders on it"}.
        </p>
      </Blank>
    );
  }
  // A pane that is not in front stays alive, with its unsaved text or its place at a terminal.
  return (
    <>
      <TabBar tabs={tabs} />
      {tabs.all.value.map((tab) => (
        <div
          key={tab.id}
          class="pane"
          role="tabpanel"
          aria-labelledby={`tab-${tab.id}`}
          hidden={tab !== tabs.active.value}
        >
          <TabPane workspace={workspace} tab={tab} />
        </div>
      ))}
    </>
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
  if (workspace === undefined) return <Loading />;
  const { showsTree } = workspace;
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
        <main>
          <Panes workspace={workspace} />
        </main>
      </div>
    </>
  );
}
