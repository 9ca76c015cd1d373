import { refuse, type StatusError } from "@berth/protocol/error";
import type { AllocateMode, File } from "@berth/protocol/volume/file";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import type { Handlers } from "@berth/runtime";
import { Effect } from "effect";
import { BLOCK_BYTES, Blocks } from "../store/blocks.ts";
import type { Inode } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { Contents } from "../tree/contents.ts";
import type { FileState } from "../tree/kinds.ts";

const tooMuch = (doing: string): StatusError =>
  refuse("OUT_OF_RANGE", `one Allocate ${doing} at most ${VOLUME_LIMITS.reworkBytes} stored bytes`);

/** Allocate, with the modes of Linux's `fallocate`. To reserve is to store zeros, so a later write there needs no room. */
export const allocateHandler: Effect.Effect<
  Handlers<typeof File, FileState>["Allocate"],
  never,
  Nodes | Blocks | Contents
> = Effect.map(Effect.all([Nodes, Blocks, Contents]), ([nodes, blocks, contents]) => {
  const isTooMuch = ({ content }: Inode, from: number, to: number): boolean =>
    content !== null && blocks.stored(content, from, to) === undefined;

  const shift = (file: Inode, offset: number, length: number, inserts: boolean): Effect.Effect<Inode, StatusError> => {
    if (offset % BLOCK_BYTES !== 0 || length % BLOCK_BYTES !== 0)
      return refuse(
        "INVALID_ARGS",
        `to insert or collapse, \`offset\` and \`length\` must be multiples of ${BLOCK_BYTES}`,
      );
    if ((inserts ? offset : offset + length) >= file.size)
      return refuse("INVALID_ARGS", "the range reaches the end of the file; use Resize");
    if (isTooMuch(file, offset, Infinity)) return tooMuch("moves");
    return contents.rework(file, file.size + (inserts ? length : -length), (content) =>
      inserts
        ? blocks.shift(content, offset, length)
        : blocks.punch(content, offset, length) + blocks.shift(content, offset + length, -length),
    );
  };

  const allocate = (
    file: Inode,
    offset: number,
    length: number,
    modes: ReadonlySet<AllocateMode>,
  ): Effect.Effect<Inode, StatusError> => {
    const keepsSize = modes.has("KEEP_SIZE");
    const [mode, ...others] = [...modes].filter((each) => each !== "KEEP_SIZE");
    const shifts = mode === "COLLAPSE_RANGE" || mode === "INSERT_RANGE";
    if (others.length > 0 || (shifts && keepsSize) || (mode === "PUNCH_HOLE" && !keepsSize)) {
      const rule = "PUNCH_HOLE needs KEEP_SIZE, COLLAPSE_RANGE and INSERT_RANGE refuse it, and no other two combine";
      return refuse("NOT_SUPPORTED", `these modes do not go together: ${rule}`);
    }
    if (length === 0) return refuse("INVALID_ARGS", "`length` cannot be 0");
    if (offset + length > VOLUME_LIMITS.fileBytes)
      return refuse("FILE_BIG", `a file has at most ${VOLUME_LIMITS.fileBytes} bytes`);
    if (shifts) return shift(file, offset, length, mode === "INSERT_RANGE");
    const clears = mode === "PUNCH_HOLE" || mode === "ZERO_RANGE";
    if (clears && isTooMuch(file, offset, offset + length)) return tooMuch("frees");
    if (mode === "PUNCH_HOLE")
      return contents.rework(file, file.size, (content) => blocks.punch(content, offset, length));
    if (length > VOLUME_LIMITS.reworkBytes) return tooMuch("reserves");
    return contents.rework(
      file,
      keepsSize ? file.size : Math.max(file.size, offset + length),
      (content) => (clears ? blocks.punch(content, offset, length) : 0) + blocks.reserve(content, offset, length),
    );
  };

  return ({ offset, length, mode }, { handle }) =>
    Effect.as(allocate(nodes.get(handle.state.node), offset, length, new Set(mode)), {});
});
