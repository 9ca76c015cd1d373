/** The comments become the rows of docs/limits.md. */
export const SCENE_LIMITS = {
  /** Views in a scene, besides `root`. Past it: NO_RESOURCES. */
  views: 10_000,
  /** Views above a view. Past it: OUT_OF_RANGE. */
  depth: 64,
  /** Bytes of UTF-8 in a view's name. Past it: INVALID_ARGS. */
  nameBytes: 255,
  /** Hit regions of a view. Past it: INVALID_ARGS. */
  hitRegions: 32,
  /** Sources of one kind on a view, or observers of it. Past it: NO_RESOURCES. */
  viewSources: 256,
  /** Devices in a scene. Past it: NO_RESOURCES. */
  devices: 1024,
  /** Open streams of a Device. Past it: the Device closes with NO_RESOURCES. */
  deviceStreams: 32,
  /** Events in one Inject. Past it: the Device closes with INVALID_ARGS. */
  injectEvents: 128,
  /** Buttons in a list. Past it: INVALID_ARGS. */
  buttons: 32,
  /** Events in one answer of a source. Past it: the rest come in the next. */
  watchEvents: 128,
  /** Events that wait for a source with none merged. Past it: a stream's moves are merged. */
  unmergedEvents: 1024,
  /** Events that wait for a source. Past it: the source closes with IO_OVERRUN. */
  sourceEvents: 4096,
  /** Events that wait in a whole scene. Past it: the source with the most closes with IO_OVERRUN. */
  sceneEvents: 32_768,
  /** Milliseconds that a contender may owe a response. Past it: it is DENIED. */
  responseMs: 3000,
  /** Milliseconds that a hold may keep a finished stream undecided. Past it: the holder is DENIED. */
  holdMs: 10_000,
  /** Milliseconds of silence from an injector with an open stream. Past it: its connection lapses. */
  injectorLeaseMs: 5000,
} as const;
