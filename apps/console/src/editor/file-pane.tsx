import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { TabProps } from "../shell/tabs.ts";
import { ImagePane } from "./image-pane.tsx";
import { imageTypeOf } from "./image-types.ts";
import { TextPane } from "./text-pane.tsx";

export function FilePane(props: TabProps): VNode {
  // Chosen once, so that a rename cannot take unsaved text away.
  const [type, setType] = useState(imageTypeOf(props.tab.name.peek()));
  return type === undefined ? (
    <TextPane {...props} />
  ) : (
    <ImagePane {...props} type={type} onEdit={() => setType(undefined)} />
  );
}
