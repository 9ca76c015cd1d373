import type { FunctionComponent, VNode } from "preact";
import { useState } from "preact/hooks";
import { BlobsPane } from "../blobs/blobs-pane.tsx";
import { LocksPane } from "../locks/locks-pane.tsx";
import { ScenePane } from "../scene/scene-pane.tsx";
import { Access, isPassing, type ResourceProps } from "../session/session.ts";
import { Failure, Loading } from "../ui/controls.tsx";
import { onAbort, useTask } from "../ui/tasks.ts";
import type { TabProps } from "./tabs.ts";

/** A component whose code is fetched when it is first shown. */
function lazy<Props extends object>(load: () => Promise<FunctionComponent<Props>>): FunctionComponent<Props> {
  return (props) => {
    const [Loaded, setLoaded] = useState<FunctionComponent<Props> | undefined>(undefined);
    const failure = useTask(() => load().then((component) => setLoaded(() => component)), []);
    return failure ? <Failure error={failure} /> : Loaded ? <Loaded {...props} /> : <Loading />;
  };
}

const FilePane = lazy<TabProps>(async () => (await import("../editor/file-pane.tsx")).FilePane);
const TerminalPane = lazy<ResourceProps>(async () => (await import("../terminal/terminal-pane.tsx")).TerminalPane);

export function ResourcePane(props: ResourceProps): VNode {
  const { kind } = props.access;
  return kind === "terminal" ? (
    <TerminalPane {...props} />
  ) : kind === "scene" ? (
    <ScenePane {...props} />
  ) : (
    <BlobsPane {...props} />
  );
}

/** A terminal, store or scene in the tree. Its end is the pane's alone: the rest of the workspace may live on. */
function AttachedPane({ workspace, tab }: TabProps): VNode {
  const volume = workspace.volume.value;
  const [state, setState] = useState<{ access?: Access; error?: unknown }>({});
  const failure = useTask(
    async (signal) => {
      setState({});
      const berth = await volume.through(tab.path.peek());
      onAbort(signal, () => berth.close());
      const access = new Access(berth, await berth.capabilities.inspect());
      if (!signal.aborted) setState({ access });
    },
    [volume],
  );
  const error = failure ?? state.error;
  if (error !== undefined && !isPassing(error)) return <Failure error={error} />;
  if (state.access === undefined) return <Loading />;
  return <ResourcePane session={workspace.session} access={state.access} onEnd={(error) => setState({ error })} />;
}

export function TabPane(props: TabProps): VNode {
  const { kind } = props.tab;
  return kind === "file" ? (
    <FilePane {...props} />
  ) : kind === "lock" ? (
    <LocksPane {...props} />
  ) : (
    <AttachedPane {...props} />
  );
}
