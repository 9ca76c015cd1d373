import { Schema } from "effect";
import { Close, method, type Protocol } from "../method.ts";
import { Uint32, Uint64 } from "../schema.ts";
import { SCENE_LIMITS } from "./limits.ts";
import { DeviceType, mouseFields, mouseTraits, Phase, Point, Transform, ViewName } from "./shapes.ts";

const { optionalKey } = Schema;

export const Viewport = Schema.Struct({
  extents: Schema.Tuple([Point, Point])
    .annotate({ description: "[[minX, minY], [maxX, maxY]]" })
    .check(
      Schema.makeFilter(([min, max]) => (min[0] < max[0] && min[1] < max[1]) || "Expected min below max on both axes"),
    ),
  viewportToContextTransform: Transform,
});
export type Viewport = typeof Viewport.Type;

export const Config = Schema.Struct({
  deviceId: Uint32.annotate({ description: "Passed on to receivers. It need not be unique." }),
  deviceType: DeviceType,
  context: ViewName.annotate({ description: "The token's view, or one inside it. It gives the coordinates." }),
  target: ViewName.annotate({ description: "The context, or a view inside it. Nothing outside it gets an event." }),
  viewport: Viewport,
  dispatchPolicy: Schema.Literals([
    "EXCLUSIVE_TARGET",
    "TOP_HIT_AND_ANCESTORS_IN_TARGET",
    "MOUSE_HOVER_AND_LATCH_IN_TARGET",
  ]),
  ...mouseTraits,
});
export type Config = typeof Config.Type;

export const PointerSample = Schema.Struct({
  pointerId: Uint32,
  phase: Phase,
  positionInViewport: Point,
  ...mouseFields,
});
export type PointerSample = typeof PointerSample.Type;

const Data = Schema.StructWithRest(
  Schema.Struct({ viewport: optionalKey(Viewport), pointerSample: optionalKey(PointerSample) }),
  [Schema.Record(Schema.String, Schema.Unknown)],
)
  .annotate({ description: "One field. A kind that the server does not know is skipped." })
  .check(Schema.makeFilter((data) => Object.keys(data).length === 1 || "Expected either viewport or pointerSample"));

export const InjectedEvent = Schema.Struct({
  timestamp: Uint64.annotate({ description: "Nanoseconds on the injector's clock. It is passed on unread." }),
  data: Data,
  traceFlowId: optionalKey(Uint64),
});
export type InjectedEvent = typeof InjectedEvent.Type;

const injecting = {
  args: { events: Schema.Array(InjectedEvent).check(Schema.isBetweenLength(1, SCENE_LIMITS.injectEvents)) },
  rights: ["EXECUTE"],
  mutates: "memory",
  fatal: true,
  errors: {
    BAD_STATE: "ADD for a pointer that is open, or another phase for one that is not",
    NO_RESOURCES: "too many open streams",
  },
} as const;

export const Device = {
  name: "Device",
  doc: "One injector. However it closes, its open streams are cancelled.",
  methods: {
    Close,
    Inject: method({ doc: "Checks a whole batch, and then dispatches it.", ...injecting }),
    InjectEvents: method({ doc: "Inject under the name that is meant for `oneWay` frames.", ...injecting }),
  },
  events: {},
} satisfies Protocol;
