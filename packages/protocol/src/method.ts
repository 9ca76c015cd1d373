import { Schema } from "effect";
import type { Right } from "./rights.ts";
import { Size } from "./schema.ts";
import type { Status } from "./status.ts";

type Fields = { readonly [name: string]: Schema.Codec<unknown, unknown> };
type NoFields = Record<never, never>;

interface Traits {
  /** Shown in the reference and in OpenAPI. */
  readonly doc: string;
  /** Rights that the handle needs whatever the arguments. Dispatch checks them. */
  readonly rights?: readonly Right[];
  /** The status for a missing right, if not ACCESS_DENIED. */
  readonly denied?: Status;
  /** True if the call may change stored data; "memory" if it changes only what a restart forgets. */
  readonly mutates?: true | "memory";
  /** The protocols that the new handle may speak. The call names that handle with `as`. */
  readonly opens?: readonly string[];
  /** The call may leave `as` out. */
  readonly opensOptionally?: true;
  /** The call may hang. It blocks no other call. */
  readonly waits?: true;
  /** The call may wait on something outside the object. Later calls of its connection wait for it. */
  readonly leaves?: true;
  /** A failure also closes the handle, with the same status as its epitaph. */
  readonly fatal?: true;
  /** Statuses beyond bad arguments, a bad handle and missing rights, each with its cause. */
  readonly errors?: Readonly<Partial<Record<Status, string>>>;
}

/** One row of a method table. Validation, rights checks, dispatch, SDK types and the reference derive from it. */
export interface Method<Args = unknown, Result = unknown> extends Traits {
  readonly args: Schema.Codec<Args, unknown>;
  readonly result: Schema.Codec<Result, unknown>;
}

export function method<A extends Fields = NoFields, R extends Fields = NoFields>(
  row: Traits & { readonly args?: A; readonly result?: R },
): Method<Schema.Struct<A>["Type"], Schema.Struct<R>["Type"]>;
export function method(row: Traits & { readonly args?: Fields; readonly result?: Fields }): Method {
  return { ...row, args: Schema.Struct(row.args ?? {}), result: Schema.Struct(row.result ?? {}) };
}

/** What a handle can be asked, and the events that it sends. */
export interface Protocol {
  readonly name: string;
  readonly doc: string;
  readonly methods: Readonly<Record<string, Method>>;
  readonly events: Readonly<Record<string, Schema.Codec<unknown, unknown>>>;
}

export type MethodName<P extends Protocol> = keyof P["methods"] & string;
export type ArgsOf<P extends Protocol, M extends MethodName<P>> = P["methods"][M]["args"]["Type"];
export type ResultOf<P extends Protocol, M extends MethodName<P>> = P["methods"][M]["result"]["Type"];
export type EventName<P extends Protocol> = keyof P["events"] & string;
export type EventOf<P extends Protocol, E extends EventName<P>> = P["events"][E]["Type"];

/** Every protocol has this row. The runtime implements it. */
export const Close = method({ doc: "Ends the handle, and with it its locks and waiting calls.", mutates: true });

/** The row of every protocol that streams. The runtime implements it. */
export const Credit = method({
  doc:
    "Lets the handle's stream send up to position `until`. Only `from` starts it, or moves it. " +
    "Credit belongs to the socket or POST that carried it, so send `from` again on a new one.",
  args: { from: Schema.optionalKey(Size), until: Size },
  rights: ["READ_BYTES"],
});

/** The row by which any object reports its own cost. The runtime implements it. */
export const GetMetrics = method({
  doc: "What the object has done since it last woke. Rows are the bill.",
  rights: ["ADMIN"],
  result: { awakeSince: Size, rowsRead: Size, rowsWritten: Size, connections: Size, handles: Size },
});
