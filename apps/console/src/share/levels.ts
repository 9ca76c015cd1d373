import type { Claims } from "@berth/client";
import type { Right } from "../session/session.ts";

export interface Level {
  readonly label: string;
  readonly rights: Claims["rights"];
  /** The right that sets it apart from the level before. */
  readonly mark: Right;
}

function ladder(read: string, write: string, execute?: string): Level[] {
  const levels: Level[] = [
    { label: read, rights: ["r"], mark: "READ_BYTES" },
    { label: write, rights: ["r", "w"], mark: "WRITE_BYTES" },
  ];
  return execute ? [...levels, { label: execute, rights: ["r", "w", "x"], mark: "EXECUTE" }] : levels;
}

/** What can be shared of each kind of resource, the least first. */
export const LEVELS: Readonly<Record<string, readonly Level[]>> = {
  volume: ladder("View and watch", "Edit and type", "Edit, type, host and point"),
  terminal: ladder("Watch", "Type", "Type and host"),
  blobs: ladder("Read", "Read, add and delete"),
  scene: ladder("Watch", "Arrange views", "Arrange views and point"),
};

/** The rights that each preset stands for. A token that lacks some of them shares the rest. */
const PRESETS: Readonly<Record<string, readonly Right[]>> = {
  r: ["CONNECT", "ENUMERATE", "TRAVERSE", "READ_BYTES", "GET_ATTRIBUTES"],
  w: ["WRITE_BYTES", "UPDATE_ATTRIBUTES", "MODIFY_DIRECTORY"],
  x: ["EXECUTE"],
};

export function rightsFor(level: Level, held: readonly Right[]): Right[] {
  return level.rights.flatMap((preset) => PRESETS[preset] ?? []).filter((right) => held.includes(right));
}

export function describeRights(kind: string, rights: readonly Right[]): string {
  if (rights.includes("ADMIN")) return "Administer";
  const levels = LEVELS[kind] ?? [];
  const reached = levels.findLast((_, at) => levels.slice(0, at + 1).every(({ mark }) => rights.includes(mark)));
  const isExact = reached !== undefined && rightsFor(reached, rights).length === rights.length;
  return isExact ? reached.label : rights.join(", ");
}
