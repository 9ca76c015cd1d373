import { signal } from "@preact/signals";
import { recall, remember } from "../ui/storage.ts";

/** The gateway: where this page came from. */
export const SERVER: string = new URL(".", location.href).href.replace(/\/$/, "");

export const linkTo = (token: string): string => `${SERVER}/#token=${token}`;

/** The token in a link, or the text itself if it is none. */
export const tokenIn = (text: string): string => /[#&]token=([^&\s]*)/.exec(text)?.[1] ?? text.trim();

/** This tab's token. It outlasts a reload, and no other tab sees it. */
export const token = signal(recall("sessionStorage", "token"));

export function setToken(next: string | undefined): void {
  if (next !== token.peek()) remember("sessionStorage", "tabs", undefined);
  remember("sessionStorage", "token", next);
  token.value = next;
}

/** Moves a link's token out of the address bar. A page that is in use reloads, which asks about unsaved work. */
function takeFromAddress(isInUse: boolean): void {
  const given = new URLSearchParams(location.hash.slice(1)).get("token");
  if (given === null) return;
  if (isInUse && given !== token.peek()) {
    location.reload();
    return;
  }
  history.replaceState(null, "", location.pathname + location.search);
  setToken(given || undefined);
}

takeFromAddress(false);
addEventListener("hashchange", () => takeFromAddress(true));
