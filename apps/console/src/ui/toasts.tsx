import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { Icon } from "./icon.tsx";
import { messageOf } from "./text.ts";

const SHOWN_MS = 10_000;
const shown = signal<readonly string[]>([]);

function dismiss(message: string): void {
  shown.value = shown.value.filter((each) => each !== message);
}

export function complain(error: unknown): void {
  const message = messageOf(error);
  if (shown.peek().includes(message)) return;
  shown.value = [...shown.peek().slice(-2), message];
  setTimeout(() => dismiss(message), SHOWN_MS);
}

/** Starts something that the user asked for, and tells them if it fails. */
export function attempt(action: () => Promise<unknown>): void {
  action().catch(complain);
}

export function Toasts(): VNode {
  return (
    <div class="toasts" aria-live="assertive">
      {shown.value.map((message) => (
        <button type="button" key={message} class="toast" title="Dismiss" onClick={() => dismiss(message)}>
          <Icon name="alert" />
          {message}
        </button>
      ))}
    </div>
  );
}
