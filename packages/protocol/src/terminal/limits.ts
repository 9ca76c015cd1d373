import { KiB, MiB } from "../limits.ts";

/** The comments become the rows of docs/limits.md. */
export const TERMINAL_LIMITS = {
  /** Clients of one terminal. Past it: NO_RESOURCES. */
  clients: 64,
  /** Unread bytes of input that Write leaves with one client. Past it: a short count, then SHOULD_WAIT. */
  fifoBytes: 4096,
  /** Bytes of keys in one Send. Past it: OUT_OF_RANGE. */
  inputPieceBytes: 4096,
  /** Bytes of output in one Send. Past it: OUT_OF_RANGE. */
  outputPieceBytes: 64 * KiB,
  /** Unread streamed input of one client, in bytes. Past it: typists wait. */
  inputBacklogBytes: 16 * KiB,
  /** Bytes by which a live viewer may be behind the output. Past it: the program waits. */
  viewerLagBytes: 256 * KiB,
  /** Milliseconds that a viewer which takes under 64 KiB may hold up another. Past it: the output goes on without it. */
  stallMs: 1000,
  /** Milliseconds that a viewer which is alone or reconnecting may hold up the program. Past it: the output goes on without it. */
  awayMs: 5000,
  /** Milliseconds of silence for which a host whose socket has closed keeps its terminal. Past it: another `session` may take over. */
  hostAwayMs: 2000,
  /** Bytes of scrollback, where each write counts 32 more. Past it: the oldest go, and a reader of them is told of the gap. */
  scrollbackBytes: 1 * MiB,
  /** Bytes in a snapshot of the screen. Past it: OUT_OF_RANGE. */
  snapshotBytes: 1 * MiB,
  /** Senders whose offsets are remembered, in each direction. Past it: the longest silent is taken at its word. */
  senders: 256,
  /** Tokens and holders that are muted or removed. Past it: NO_RESOURCES. */
  bans: 4096,
  /** Characters in a person's name. Past it: INVALID_ARGS. */
  nameLength: 64,
} as const;

/** What a piece counts for beyond its bytes, in positions and limits, so that a flood of tiny ones is bounded too. */
export const PIECE_OVERHEAD = 32;
