import { Schema } from "effect";
import { Credit, method, type Protocol } from "../method.ts";
import { Bytes, nameSet, Size, Uint32 } from "../schema.ts";
import {
  DEVICE_METHODS,
  OPEN_CLIENT,
  Piece,
  PtyEvents,
  SEND,
  SET_WINDOW_SIZE,
  SETTLE,
  Source,
  TOO_MANY_CLIENTS,
  WindowSize,
} from "./device.ts";

/** Any names, because an unknown feature has a status of its own. */
const Features = Schema.optionalKey(Schema.Array(Schema.String).annotate({ description: "RAW is the only one." }));
const NOT_CONTROLLING = "This is not client 0.";
const HUNG_UP = "The terminal was hung up.";

export const PtyClient = {
  name: "PtyClient",
  doc: "A program's side of a terminal. Client 0 controls the others. A client ends with its last handle.",
  methods: {
    OpenClient: method({
      ...OPEN_CLIENT,
      doc: "Opens another client.",
      errors: {
        ACCESS_DENIED: NOT_CONTROLLING,
        INVALID_ARGS: "The id is in use.",
        NO_RESOURCES: TOO_MANY_CLIENTS,
        PEER_CLOSED: HUNG_UP,
      },
    }),
    MakeActive: method({
      doc: "Chooses the client that gets the keys and may write.",
      args: { clientPtyId: Uint32 },
      mutates: true,
      errors: { ACCESS_DENIED: NOT_CONTROLLING, NOT_FOUND: "No client has this id.", PEER_CLOSED: HUNG_UP },
    }),
    ReadEvents: method({
      doc: "Takes the pending events, and lowers OOB. HANGUP is among them while no client is active.",
      result: { events: PtyEvents },
      mutates: true,
      errors: { ACCESS_DENIED: NOT_CONTROLLING },
    }),
    ClrSetFeature: method({
      doc: "Clears, then sets features. Without RAW, LF is written as CR LF, and ^C and ^Z become events.",
      args: { clr: Features, set: Features },
      result: { features: nameSet(["RAW"]) },
      mutates: true,
      errors: { NOT_SUPPORTED: "A feature is unknown." },
    }),
    GetWindowSize: method({
      doc: "The size in character cells; 0 by 0 until it is set.",
      result: { size: WindowSize },
    }),
    SetWindowSize: method(SET_WINDOW_SIZE),
    Read: method({
      doc: "Takes up to `count` bytes of this client's input.",
      args: { count: Size },
      result: { data: Bytes },
      mutates: true,
      errors: {
        SHOULD_WAIT: "There is no input.",
        PEER_CLOSED: "There is no input, and the terminal was hung up.",
        OUT_OF_RANGE: "`count` is over 8192.",
      },
    }),
    Write: method({
      doc: "Stores output. The count is of the bytes given, before any CR is added.",
      args: { data: Bytes },
      result: { actualCount: Size },
      mutates: true,
      errors: {
        SHOULD_WAIT: "This client is not active, or a live viewer is behind.",
        PEER_CLOSED: HUNG_UP,
        OUT_OF_RANGE: "`data` is over 8192 bytes.",
      },
    }),
    Send: method({
      ...SEND,
      doc: "Streams output, best one-way. A piece is taken whole if it is its source's next and there is room; see Settle.",
      errors: { OUT_OF_RANGE: "The piece is too large." },
    }),
    Settle: method({ ...SETTLE, errors: { PEER_CLOSED: HUNG_UP } }),
    Credit,
    Consume: method({
      doc: "Frees the streamed input before `position`, as Read would have.",
      args: { position: Size },
    }),
    SetSnapshot: method({
      doc: "Gives late joiners bytes that draw the screen as it was after a source's `offset`. Ignored if that has left the scrollback.",
      args: { source: Source, offset: Size, size: WindowSize, data: Bytes },
      mutates: true,
      errors: { OUT_OF_RANGE: "The snapshot is too large." },
    }),
    Exit: method({
      doc: "Tells viewers, after the last output, that the programs are done.",
      args: { code: Schema.Int },
      mutates: true,
    }),
    Clone: method({ doc: "Another handle on this client.", opens: ["PtyClient"], mutates: true }),
    ...DEVICE_METHODS,
  },
  events: { OnInput: Piece },
} satisfies Protocol;
export type PtyClient = typeof PtyClient;
