import { Schema } from "effect";
import { Close, Credit, method, type Protocol } from "../method.ts";
import { Size, Uint32, Uint64 } from "../schema.ts";
import { SCENE_LIMITS } from "./limits.ts";
import { DeviceType, Interaction, Matrix, mouseFields, mouseTraits, Phase, Point, Rect, ViewName } from "./shapes.ts";

const { optionalKey } = Schema;

export const Injector = Schema.Struct({
  id: Size.annotate({ description: "Given by the scene, so unlike `deviceId` it tells Devices apart." }),
  name: optionalKey(Schema.String.annotate({ description: "The `sub` of the injector's token." })),
});
export type Injector = typeof Injector.Type;

export const ViewParameters = Schema.Struct({ view: Rect, viewport: Rect, viewportToViewTransform: Matrix });
export type ViewParameters = typeof ViewParameters.Type;

const origin = {
  timestamp: Uint64,
  injector: Injector,
  streamId: Uint32.annotate({ description: "New at each ADD. For touch it equals `interactionId`." }),
  traceFlowId: optionalKey(Uint64),
};

const viewParameters = optionalKey(
  ViewParameters.annotate({ description: "On a sample, whenever they differ from the last that the source sent." }),
);

export const TouchEvent = Schema.Struct({
  ...origin,
  viewParameters,
  deviceInfo: optionalKey(Schema.Struct({ id: Uint32 })),
  pointerSample: optionalKey(Schema.Struct({ interaction: Interaction, phase: Phase, positionInViewport: Point })),
  interactionResult: optionalKey(
    Schema.Struct({ interaction: Interaction, status: Schema.Literals(["DENIED", "GRANTED"]) }),
  ),
});
export type TouchEvent = typeof TouchEvent.Type;

export const MouseEvent = Schema.Struct({
  ...origin,
  viewParameters,
  deviceInfo: optionalKey(Schema.Struct({ id: Uint32, ...mouseTraits })),
  pointerSample: optionalKey(Schema.Struct({ deviceId: Uint32, positionInViewport: Point, ...mouseFields })),
  streamInfo: optionalKey(Schema.Struct({ deviceId: Uint32, status: Schema.Literals(["ENTERED", "EXITED"]) })),
});
export type MouseEvent = typeof MouseEvent.Type;

export const ObservedPointer = Schema.Struct({
  ...origin,
  deviceType: DeviceType,
  phase: Phase.annotate({ description: "A mouse that enters or leaves the observed view is added or removed." }),
  position: optionalKey(Point.annotate({ description: "In the observed view's coordinates." })),
  view: optionalKey(ViewName.annotate({ description: "The view that was hit, or else the Device's target." })),
  pressedButtons: mouseFields.pressedButtons,
});
export type ObservedPointer = typeof ObservedPointer.Type;

/** The responses that commit their sender: all but the holds. */
export const FirmResponse = Schema.Literals([
  "NO",
  "MAYBE",
  "MAYBE_PRIORITIZE",
  "MAYBE_SUPPRESS",
  "MAYBE_PRIORITIZE_SUPPRESS",
  "YES",
  "YES_PRIORITIZE",
]);
export type FirmResponse = typeof FirmResponse.Type;

export const ResponseType = Schema.Literals([...FirmResponse.literals, "HOLD", "HOLD_SUPPRESS"]);
export type ResponseType = typeof ResponseType.Type;

const TouchResponse = Schema.Struct({ responseType: optionalKey(ResponseType), traceFlowId: optionalKey(Uint64) });

/** What Watch answers, and what `OnEvents` carries. */
export interface Batch<Event> {
  readonly events: readonly Event[];
  readonly reset?: boolean;
}

const reset = optionalKey(
  Schema.Boolean.annotate({ description: "Events were lost: every stream begun before this batch is over." }),
);
const next = Size.annotate({ description: "The position after this batch, for Credit. The first is 0." });

const watching = {
  doc: "Waits for events, and gives the oldest.",
  rights: ["READ_BYTES"],
  mutates: "memory",
  waits: true,
  fatal: true,
  errors: { BAD_STATE: "another Watch is waiting", IO_OVERRUN: "too many events were left unread" },
} as const;

export const TouchSource = {
  name: "TouchSource",
  doc: "A view's touch events, by Watch or pushed after Credit. It contends for each stream that hits the view.",
  methods: {
    Close,
    Credit,
    Watch: method({
      ...watching,
      doc: "Responds to the previous batch, one for one, and waits for the next. An event with no sample takes `{}`.",
      args: { responses: optionalKey(Schema.Array(TouchResponse).check(Schema.isMaxLength(SCENE_LIMITS.watchEvents))) },
      result: { events: Schema.Array(TouchEvent), reset },
    }),
    UpdateResponse: method({
      doc: "Replaces a hold that answered a stream's last sample.",
      args: { interaction: Interaction, response: TouchResponse },
      rights: ["READ_BYTES"],
      mutates: "memory",
      fatal: true,
      errors: { BAD_STATE: "the interaction is unknown, decided or still open, or the last response was no hold" },
    }),
  },
  events: { OnEvents: Schema.Struct({ events: Schema.Array(TouchEvent), reset, next }) },
} satisfies Protocol;

export const MouseSource = {
  name: "MouseSource",
  doc: "A view's mouse events, by Watch or pushed after Credit.",
  methods: { Close, Credit, Watch: method({ ...watching, result: { events: Schema.Array(MouseEvent), reset } }) },
  events: { OnEvents: Schema.Struct({ events: Schema.Array(MouseEvent), reset, next }) },
} satisfies Protocol;

export const PointerObserver = {
  name: "PointerObserver",
  doc: "Every pointer in a view and the views inside it, by Watch or pushed after Credit. It affects no dispatch.",
  methods: { Close, Credit, Watch: method({ ...watching, result: { events: Schema.Array(ObservedPointer), reset } }) },
  events: { OnEvents: Schema.Struct({ events: Schema.Array(ObservedPointer), reset, next }) },
} satisfies Protocol;
