import type { VNode } from "preact";
import type { TabProps } from "../shell/tabs.ts";
import { Blank, Failure, Name, Notice } from "../ui/controls.tsx";
import { holderOf, type Lock, MOST_LOCKS } from "./locks.ts";

function rangeOf({ offset, length }: Lock): string {
  if (length > 0) return `Bytes ${offset} to ${offset + length - 1}`;
  return offset === 0 ? "All" : `From byte ${offset}`;
}

export function LocksPane({ workspace }: TabProps): VNode {
  const [locks, failure] = [workspace.locks.all.value, workspace.locks.failure.value];
  if (locks.length === 0 && failure !== undefined) return <Failure error={failure} />;
  if (locks.length === 0) {
    return (
      <Blank icon="lock" title="Nothing is locked">
        <p>Locks that programs and WebDAV clients hold or wait for appear here.</p>
      </Blank>
    );
  }
  return (
    <div class="scroll">
      {failure !== undefined && <Notice tone="warn">Some locks may be missing. {failure}</Notice>}
      {locks.length >= MOST_LOCKS && <Notice>Only the first {MOST_LOCKS} locks of each volume are shown.</Notice>}
      <table aria-label="Locks">
        <thead>
          <tr>
            {["Path", "Holder", "Kind", "Range", "State"].map((title) => (
              <th key={title}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {locks.map((lock) => (
            <tr key={lock}>
              <td>
                <Name>{lock.path}</Name>
              </td>
              <td>
                <Name>{holderOf(lock)}</Name>
              </td>
              <td>{lock.type === "WRITE" ? "Write" : "Read"}</td>
              <td>{rangeOf(lock)}</td>
              <td>
                <span class={lock.waiting ? "badge warn" : "badge"}>{lock.waiting ? "Waiting" : "Held"}</span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
