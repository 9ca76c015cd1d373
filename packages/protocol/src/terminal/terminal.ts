import { Schema } from "effect";
import { LIMITS } from "../limits.ts";
import { Close, Credit, GetMetrics, method, type Protocol } from "../method.ts";
import { Bytes, Size, Uint32 } from "../schema.ts";
import {
  DEVICE_METHODS,
  Exit,
  OPEN_CLIENT,
  Piece,
  SEND,
  SET_WINDOW_SIZE,
  SETTLE,
  TOO_MANY_CLIENTS,
  WindowSize,
} from "./device.ts";
import { TERMINAL_LIMITS } from "./limits.ts";

const { optionalKey } = Schema;
const MUTED = "The caller is muted.";
const Token = Schema.String.check(Schema.isBetweenLength(1, LIMITS.tokenLength - 256));

/** One connection to the terminal. */
export const Person = Schema.Struct({
  id: Schema.String,
  name: optionalKey(Schema.String.annotate({ description: "What they call themselves." })),
  sub: optionalKey(Schema.String.annotate({ description: "Who their token says they are." })),
  role: Schema.Literals(["HOST", "TYPIST", "WATCHER"]),
  muted: Schema.Boolean,
});
export type Person = typeof Person.Type;

export const TerminalStatus = Schema.Struct({
  version: Schema.String,
  size: WindowSize,
  hosted: Schema.Boolean.annotate({ description: "True while there is a client, until an exit or a hang-up." }),
  clients: Schema.Array(Uint32),
  active: optionalKey(Uint32),
  exit: optionalKey(Exit),
  you: Schema.String.annotate({ description: "The caller's id." }),
  people: Schema.Array(Person),
});
export type TerminalStatus = typeof TerminalStatus.Type;

export const Terminal = {
  name: "Terminal",
  doc:
    "The server side of a terminal: its screen and keyboard. " +
    "MakeActive, ReadEvents, ClrSetFeature and GetWindowSize are for clients, and give NOT_SUPPORTED here.",
  methods: {
    OpenClient: method({
      ...OPEN_CLIENT,
      doc: "Opens a client, which is active if no other is. After an exit or a hang-up it starts a new, empty session. So does a new `session`, if the last one's host has lost its socket.",
      rights: ["EXECUTE"],
      errors: {
        INVALID_ARGS: "The id is in use.",
        NO_RESOURCES: TOO_MANY_CLIENTS,
        PEER_CLOSED: "This `session` was hung up.",
        SHOULD_WAIT: "The last session's host lost its socket only a moment ago.",
      },
    }),
    SetWindowSize: method({ ...SET_WINDOW_SIZE, rights: ["WRITE_BYTES"], errors: { ACCESS_DENIED: MUTED } }),
    Read: method({
      doc: "Reads output at this handle's own cursor, which starts at the oldest scrollback. On a `connection`, the program then waits for it as for a viewer. Empty once all is read and no client is left.",
      args: { count: Size },
      result: { data: Bytes, gap: optionalKey(Schema.Literal(true).annotate({ description: "Output was missed." })) },
      rights: ["READ_BYTES"],
      mutates: true,
      errors: { SHOULD_WAIT: "There is no output yet.", OUT_OF_RANGE: "`count` is over 8192." },
    }),
    Write: method({
      doc: "Stores keys for the active client. For a cooked one it stops after the first ^C or ^Z, which becomes an event.",
      args: { data: Bytes },
      result: { actualCount: Size },
      rights: ["WRITE_BYTES"],
      mutates: true,
      errors: {
        PEER_CLOSED: "No client is active.",
        SHOULD_WAIT: "The client's input is full.",
        ACCESS_DENIED: MUTED,
        OUT_OF_RANGE: "`data` is over 8192 bytes.",
      },
    }),
    Send: method({
      ...SEND,
      doc: "Streams keys, best one-way. A piece is taken whole if it is its source's next and there is room; see Settle.",
      rights: ["WRITE_BYTES"],
      errors: {
        ACCESS_DENIED: "The caller is muted; the piece is thrown away.",
        OUT_OF_RANGE: "The piece is too large.",
      },
    }),
    Settle: method({
      ...SETTLE,
      rights: ["WRITE_BYTES"],
      errors: { PEER_CLOSED: "The programs ended before they took the keys." },
    }),
    View: method({ doc: "Opens a live viewer.", rights: ["READ_BYTES"], opens: ["Viewer"], mutates: true }),
    Switch: method({
      doc: "Makes a client active, as client 0 does with MakeActive.",
      args: { clientPtyId: Uint32 },
      rights: ["EXECUTE"],
      mutates: true,
      errors: { NOT_FOUND: "No client has this id.", PEER_CLOSED: "The terminal was hung up." },
    }),
    GetStatus: method({
      doc: "The size, the host and who is there. With `after`, it waits until `version` differs. Needs READ_BYTES or EXECUTE.",
      args: { after: optionalKey(Schema.String) },
      result: TerminalStatus.fields,
      waits: true,
    }),
    Introduce: method({
      doc: "Sets the name under which this connection is listed.",
      args: { name: Schema.String.check(Schema.isBetweenLength(1, TERMINAL_LIMITS.nameLength)) },
      mutates: true,
    }),
    Moderate: method({
      doc: "Mutes or removes a person, with their token, its descendants and its holder; WELCOME undoes either. Needs EXECUTE or ADMIN.",
      args: { person: Schema.String, standing: Schema.Literals(["MUTED", "REMOVED", "WELCOME"]) },
      mutates: true,
      errors: {
        NOT_FOUND: "Nobody has this id.",
        ACCESS_DENIED: "The caller is muted; or the person has ADMIN, or EXECUTE and the caller lacks ADMIN.",
        NO_RESOURCES: "Too many are muted or removed.",
      },
    }),
    Offer: method({
      doc: "Sends one person a token, as OnToken. Needs EXECUTE or ADMIN.",
      args: { person: Schema.String, token: Token },
      mutates: true,
      errors: { NOT_FOUND: "Nobody has this id.", NO_RESOURCES: "The person has too many unread events." },
    }),
    GetRecording: method({
      doc: "The scrollback as an asciicast v2 recording.",
      result: { cast: Schema.String },
      rights: ["READ_BYTES"],
    }),
    HangUp: method({ doc: "Ends the server side for the present clients.", rights: ["ADMIN"], mutates: true }),
    Destroy: method({ doc: "Erases the terminal and ends every connection.", rights: ["ADMIN"], mutates: true }),
    GetMetrics,
    Clone: method({ doc: "Another handle, with a copy of the cursor.", opens: ["Terminal"], mutates: true }),
    ...DEVICE_METHODS,
  },
  events: { OnToken: Schema.Struct({ token: Schema.String }) },
} satisfies Protocol;
export type Terminal = typeof Terminal;

export const Viewer = {
  name: "Viewer",
  doc: "The output as a stream. Position 0 joins at the present screen. The program waits for a viewer that keeps reading.",
  methods: { Credit, Close },
  events: {
    OnRedraw: Schema.Struct({ data: Bytes, size: WindowSize, next: Size }),
    OnOutput: Piece,
    OnResize: Schema.Struct({ size: WindowSize, next: Size }),
    OnExit: Exit,
  },
} satisfies Protocol;
export type Viewer = typeof Viewer;
