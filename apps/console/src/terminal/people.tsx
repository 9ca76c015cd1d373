import type { Person, Terminal, TerminalStatus } from "@berth/client";
import { colourOf } from "@berth/client/browser";
import type { VNode } from "preact";
import { Name } from "../ui/controls.tsx";
import { ask } from "../ui/dialogs.tsx";
import { type MenuItem, showMenu } from "../ui/menu.tsx";
import { recall, remember } from "../ui/storage.ts";
import { attempt } from "../ui/toasts.tsx";

const ROLES = { HOST: "sharing", TYPIST: "can type", WATCHER: "watching" } as const;

export const ownName = (): string | undefined => recall("localStorage", "name");

/** Anyone can call themselves anything, so the token's word for them is shown too. */
function labelOf({ name, sub, role }: Person): string {
  if (name && sub && name !== sub) return `${name} (${sub})`;
  return name || sub || (role === "HOST" ? "Host" : "Guest");
}

function introduce(terminal: Terminal): void {
  const run = (name: string): Promise<void> =>
    terminal.introduce(name).then(() => remember("localStorage", "name", name));
  ask({ title: "How others see you", field: { label: "Your name", value: ownName() ?? "" }, verb: "Save", run });
}

function moderation(terminal: Terminal, { id, role, muted }: Person): (MenuItem | false)[] {
  return [
    role === "WATCHER" &&
      !muted && { icon: "rename", label: "Let them type", run: () => attempt(() => terminal.promote(id)) },
    role === "TYPIST" && !muted && { icon: "lock", label: "Mute", run: () => attempt(() => terminal.mute(id)) },
    muted && { icon: "check", label: "Unmute", run: () => attempt(() => terminal.unmute(id)) },
    role !== "HOST" && { icon: "leave", label: "Remove", run: () => attempt(() => terminal.remove(id)) },
  ];
}

export function People(props: { terminal: Terminal; status: TerminalStatus; mayModerate: boolean }): VNode {
  const { terminal, status, mayModerate } = props;
  return (
    <ul class="people" aria-label="People here" tabIndex={-1}>
      {status.people.map((person) => {
        const [label, isYou] = [labelOf(person), person.id === status.you];
        return (
          <li key={person.id}>
            <button
              type="button"
              title={isYou ? "Change your name" : undefined}
              disabled={!isYou && (!mayModerate || person.role === "HOST")}
              onClick={(event) =>
                isYou ? introduce(terminal) : showMenu(event.currentTarget, moderation(terminal, person))
              }
            >
              <span class="avatar" aria-hidden="true" style={{ background: colourOf(label) }}>
                {[...label][0]?.toUpperCase()}
              </span>
              <Name>{label}</Name>
              <span class="muted">{isYou ? "you" : person.muted ? "muted" : ROLES[person.role]}</span>
            </button>
          </li>
        );
      })}
    </ul>
  );
}
