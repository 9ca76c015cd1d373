import type { VNode } from "preact";
import { IconButton } from "./controls.tsx";
import { recall, remember } from "./storage.ts";

const { style } = document.documentElement;
style.colorScheme = recall("localStorage", "theme") ?? "";

/** Switching back to the system's scheme follows the system again. */
function toggle(): void {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (style.colorScheme || system) === "dark" ? "light" : "dark";
  style.colorScheme = next === system ? "" : next;
  remember("localStorage", "theme", style.colorScheme || undefined);
}

export function ThemeButton(): VNode {
  return <IconButton icon="theme" label="Switch between light and dark" onClick={toggle} />;
}
