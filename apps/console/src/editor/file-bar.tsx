import type { ComponentChildren, VNode } from "preact";
import { describeLocks } from "../locks/locks.ts";
import type { TabProps } from "../shell/tabs.ts";
import { download } from "../tree/actions.ts";
import { IconButton, Name } from "../ui/controls.tsx";
import { Icon } from "../ui/icon.tsx";

export function FileBar({ workspace, tab, children }: TabProps & { children?: ComponentChildren }): VNode {
  const path = tab.path.value;
  const held = describeLocks(workspace.locks.on(path));
  return (
    <div class="toolbar">
      <span class="muted fill line">
        <Name>{path === "." ? tab.name.value : path}</Name>
      </span>
      {held && (
        <span class="badge warn">
          <Icon name="lock" />
          <Name>{held}</Name>
        </span>
      )}
      <IconButton icon="download" label="Download" onClick={() => download(workspace, path, tab.name.value)} />
      {children}
    </div>
  );
}
