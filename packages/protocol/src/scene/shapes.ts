import { Schema } from "effect";
import { Uint32 } from "../schema.ts";
import { longerThan } from "../text.ts";
import { isInvertible } from "./geometry.ts";
import { SCENE_LIMITS } from "./limits.ts";

const { optionalKey } = Schema;
const FLOAT32_MAX = 3.4028235e38;

export const Float = Schema.Finite.check(
  Schema.makeFilter((value) => Math.abs(value) <= FLOAT32_MAX || "Expected a number that fits a 32-bit float"),
);

export const Point = Schema.Tuple([Float, Float]);
export const Rect = Schema.Struct({ min: Point, max: Point });

export const Matrix = Schema.Tuple([Float, Float, Float, Float, Float, Float, Float, Float, Float]).annotate({
  description: "Column-major: [a, b, 0, c, d, 0, tx, ty, 1].",
});

export const Transform = Matrix.check(
  Schema.makeFilter((matrix) => isInvertible(matrix) || "Expected an invertible matrix, and this one is singular"),
);

export const ViewName = Schema.String.check(
  Schema.makeFilter(
    (name) =>
      (name !== "" && !longerThan(name, SCENE_LIMITS.nameBytes) && name.isWellFormed()) ||
      `Expected a view name: 1 to ${SCENE_LIMITS.nameBytes} bytes of UTF-8`,
  ),
);

export const DeviceType = Schema.Literals(["TOUCH", "MOUSE"]);
export type DeviceType = typeof DeviceType.Type;

export const Phase = Schema.Literals(["ADD", "CHANGE", "REMOVE", "CANCEL"]);
export type Phase = typeof Phase.Type;

const Buttons = Schema.Array(Schema.Int.check(Schema.isBetween({ minimum: 0, maximum: 255 }))).check(
  Schema.isMaxLength(SCENE_LIMITS.buttons),
);

const Axis = Schema.Struct({
  range: Schema.Struct({ min: Schema.Int, max: Schema.Int }),
  unit: optionalKey(Schema.Struct({ type: Schema.String.check(Schema.isMaxLength(64)), exponent: Schema.Int })),
});

/** What a mouse's sample carries besides its position, from the injector to the receiver. */
export const mouseFields = {
  pressedButtons: optionalKey(Buttons),
  relativeMotion: optionalKey(Point),
  scrollV: optionalKey(Schema.Int.annotate({ description: "Detents; positive is up." })),
  scrollH: optionalKey(Schema.Int.annotate({ description: "Detents; positive is right." })),
  scrollVPhysicalPixel: optionalKey(Float),
  scrollHPhysicalPixel: optionalKey(Float),
  isPrecisionScroll: optionalKey(Schema.Boolean),
};

/** What a mouse declares when it registers, and its receivers are told. */
export const mouseTraits = {
  scrollVRange: optionalKey(Axis.annotate({ description: "Without it, `scrollV` is not passed on." })),
  scrollHRange: optionalKey(Axis.annotate({ description: "Without it, `scrollH` is not passed on." })),
  buttons: optionalKey(Buttons.annotate({ description: "By priority." })),
  relativeMotionRange: optionalKey(Schema.Tuple([Axis, Axis])),
};

export const Interaction = Schema.Struct({ deviceId: Uint32, pointerId: Uint32, interactionId: Uint32 });
export type Interaction = typeof Interaction.Type;
