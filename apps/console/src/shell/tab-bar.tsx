import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { IconButton, Name } from "../ui/controls.tsx";
import { ask } from "../ui/dialogs.tsx";
import { Icon } from "../ui/icon.tsx";
import { folderOf, nameOf } from "../ui/paths.ts";
import { visible } from "../ui/text.ts";
import { enterTree } from "./focus.ts";
import type { Group, Tab, Tabs } from "./tabs.ts";

const titleOf = ({ name }: Tab): string => name.value;
const buttonOf = (tab: Tab | undefined): HTMLElement | null => document.getElementById(`tab-${tab?.id}`);

export function TabBar({ tabs, group }: { tabs: Tabs; group: Group }): VNode {
  const [all, active] = [tabs.within(group), tabs.frontOf(group)];
  useEffect(() => {
    const element = buttonOf(active)?.parentElement;
    const observer = new ResizeObserver(() => element?.scrollIntoView({ inline: "nearest", block: "nearest" }));
    if (element?.parentElement) observer.observe(element.parentElement);
    return () => observer.disconnect();
  }, [active]);
  const hasNamesake = (tab: Tab): boolean => all.some((other) => other !== tab && titleOf(other) === titleOf(tab));
  const close = (tab: Tab): void => {
    const detail = `Your changes to ${visible(titleOf(tab))} are not saved.`;
    if (tab.isDirty.value) ask({ title: "Discard your changes?", detail, verb: "Discard", run: () => tabs.close(tab) });
    else tabs.close(tab);
  };
  const onKeyDown = (event: KeyboardEvent, tab: Tab): void => {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (event.key === "Delete") {
      close(tab);
      const next = buttonOf(tabs.frontOf(group));
      if (next === null) enterTree();
      else next.focus();
    }
    if (step === undefined) return;
    tabs.show(all.at((all.indexOf(tab) + step) % all.length));
    buttonOf(tabs.frontOf(group))?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={`Open ${group}`}>
      {all.map((tab) => (
        <div key={tab.id} class={tab === active ? "tab active" : "tab"}>
          <button
            type="button"
            role="tab"
            id={`tab-${tab.id}`}
            title={visible(tab.path.value)}
            aria-selected={tab === active}
            tabIndex={tab === active ? 0 : -1}
            onClick={() => tabs.show(tab)}
            onAuxClick={(event) => event.button === 1 && close(tab)}
            onKeyDown={(event) => onKeyDown(event, tab)}
          >
            <Icon name={tab.kind} />
            <Name>{titleOf(tab)}</Name>
            {hasNamesake(tab) && folderOf(tab.path.value) !== "." && (
              <small class="muted line">
                <Name>{nameOf(folderOf(tab.path.value))}</Name>
              </small>
            )}
            {tab.isDirty.value && <span class="dot" role="img" aria-label="unsaved" />}
          </button>
          <IconButton tabIndex={-1} icon="close" label={`Close ${visible(titleOf(tab))}`} onClick={() => close(tab)} />
        </div>
      ))}
    </div>
  );
}
