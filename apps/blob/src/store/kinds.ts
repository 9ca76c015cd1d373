import { BlobStore, BlobVmo } from "@berth/protocol/blobs/store";
import { BlobWriter, Ring } from "@berth/protocol/blobs/writer";
import { type Handle, HandleKind, type Handles, type NewHandle } from "@berth/runtime";
import type { Copy } from "../bucket/content.ts";
import { readingOf } from "./reaper.ts";
import type { Scope } from "./scope.ts";

export interface WriterState {
  readonly root: string;
  /** Both are set by GetVmo. */
  readonly upload?: string;
  readonly size?: number;
}

export interface RingState {
  readonly upload: string;
  /** The id of its writer's handle. The ring works only while that handle has the upload. */
  readonly writer: string;
}

/** What the open writers of `root` hold. */
export const writersOf = (root: string): string => `writing ${root}`;

export const StoreKind = new HandleKind<typeof BlobStore, Scope>(BlobStore);
export const WriterKind = new HandleKind<typeof BlobWriter, WriterState>(BlobWriter);
export const RingKind = new HandleKind<typeof Ring, RingState>(Ring);
export const VmoKind = new HandleKind<typeof BlobVmo, Copy>(BlobVmo);

export function readerOf({ id, root, size }: Copy): NewHandle<Copy> {
  return VmoKind.init({ rights: 0, state: { id, root, size }, holds: [readingOf(id)] });
}

/** The one open writer that has the upload, if any does. */
export function writerOf(handles: Handles["Service"], id: string, root: string | null): Handle | undefined {
  return [...handles.holding(writersOf(root ?? ""))].find((each) => WriterKind.is(each) && each.state.upload === id);
}
