import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { closeOverlay, overlay, useModal } from "./dialogs.tsx";
import { Icon, type IconName } from "./icon.tsx";

export interface MenuItem {
  readonly icon: IconName;
  readonly label: string;
  run(): void;
}

interface MenuProps {
  readonly x: number;
  readonly y: number;
  readonly items: readonly MenuItem[];
}

function Menu({ x, y, items }: MenuProps): VNode {
  const dialog = useModal();
  useLayoutEffect(() => {
    if (dialog.current === null) return;
    const { style, offsetWidth, offsetHeight } = dialog.current;
    style.left = `${Math.max(4, Math.min(x, innerWidth - offsetWidth - 4))}px`;
    style.top = `${Math.max(4, Math.min(y, innerHeight - offsetHeight - 4))}px`;
  }, []);
  const onKeyDown = (event: KeyboardEvent): void => {
    const buttons = [...(dialog.current?.querySelectorAll("button") ?? [])];
    const at = buttons.findIndex((button) => button.matches(":focus"));
    const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    buttons.at(next % buttons.length)?.focus();
  };
  const onClick = (event: MouseEvent): unknown => event.target === dialog.current && closeOverlay();
  const choose = (item: MenuItem): void => {
    dialog.current?.close();
    closeOverlay();
    item.run();
  };
  return (
    <dialog ref={dialog} class="menu" aria-label="Actions" onCancel={closeOverlay} {...{ onClick, onKeyDown }}>
      <div role="menu">
        {items.map((item) => (
          <button type="button" role="menuitem" class="quiet" key={item.label} onClick={() => choose(item)}>
            <Icon name={item.icon} />
            {item.label}
          </button>
        ))}
      </div>
    </dialog>
  );
}

/** Opens a menu at a point, or under an element. Items that are false are left out. */
export function showMenu(at: Element | { x: number; y: number }, items: readonly (MenuItem | false)[]): void {
  const box = at instanceof Element ? at.getBoundingClientRect() : { left: at.x, bottom: at.y };
  const present = items.filter((item) => item !== false);
  if (present.length > 0) overlay.value = <Menu key={present} x={box.left} y={box.bottom} items={present} />;
}
