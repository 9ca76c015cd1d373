import { Schema } from "effect";
import { Close, method, type Protocol } from "../method.ts";
import { SCENE_LIMITS } from "./limits.ts";
import { Float, Matrix, Rect, Transform, ViewName } from "./shapes.ts";
import { FirmResponse } from "./sources.ts";

const { optionalKey } = Schema;
const Length = Float.check(Schema.isGreaterThanOrEqualTo(0));

export const ViewSize = Schema.Tuple([Length, Length]).annotate({ description: "The bounds run from (0, 0) to here." });

const HitRegions = Schema.Array(
  Rect.check(Schema.makeFilter(({ min, max }) => (min[0] <= max[0] && min[1] <= max[1]) || "Expected min up to max")),
).check(Schema.isMaxLength(SCENE_LIMITS.hitRegions));

/** What CreateView and Update both set. */
export const viewFields = {
  transform: optionalKey(Transform.annotate({ description: "From the view to its parent, column-major." })),
  clip: optionalKey(Schema.Boolean.annotate({ description: "Whether the bounds cut off children. At first true." })),
  hitRegions: optionalKey(Schema.NullOr(HitRegions).annotate({ description: "At first null, which is the bounds." })),
  zIndex: optionalKey(Schema.Int.annotate({ description: "Higher is on top; of equals, the last attached." })),
};

export const ViewInfo = Schema.Struct({
  name: ViewName,
  parent: optionalKey(ViewName.annotate({ description: "Left out on the view that was asked for." })),
  size: ViewSize,
  transform: Matrix,
  clip: Schema.Boolean,
  hitRegions: optionalKey(HitRegions),
  zIndex: Schema.Int,
  attached: Schema.Boolean,
});
export type ViewInfo = typeof ViewInfo.Type;

const changing = { rights: ["WRITE_BYTES"], mutates: true } as const;
const OWN_VIEW = "the view is the token's own, whose place is not the token's to change";
const opening = { rights: ["READ_BYTES"], mutates: true, errors: { NO_RESOURCES: "the view has too many" } } as const;

export const View = {
  name: "View",
  doc: "A rectangle in the tree. Closing the handle that created it destroys it.",
  methods: {
    Close,
    Update: method({
      doc: "Changes the fields that are given. `parent` moves the view, or attaches it again, on top of its equals.",
      args: { parent: optionalKey(ViewName), size: optionalKey(ViewSize), ...viewFields },
      ...changing,
      errors: {
        ACCESS_DENIED: `${OWN_VIEW}, or the parent lies outside it`,
        NOT_FOUND: "there is no such parent",
        INVALID_ARGS: "the move would make a cycle, or `root` is given more than a size and hit regions",
        OUT_OF_RANGE: "the tree would be too deep",
      },
    }),
    Detach: method({
      doc: "Cuts the view and all inside it off from input. Devices that target them close.",
      ...changing,
      errors: { ACCESS_DENIED: OWN_VIEW },
    }),
    Destroy: method({
      doc: "Removes the view and closes its handles. Its children pass to its parent, detached.",
      ...changing,
      errors: { ACCESS_DENIED: OWN_VIEW },
    }),
    GetTouchSource: method({
      doc: "Opens a source of the view's touch events. Samples that are pushed count as answered with `response`.",
      args: { response: optionalKey(FirmResponse.annotate({ description: "Default: YES." })) },
      opens: ["TouchSource"],
      ...opening,
    }),
    GetMouseSource: method({ doc: "Opens a source of the view's mouse events.", opens: ["MouseSource"], ...opening }),
    GetPointerObserver: method({
      doc: "Opens an observer of the pointers in the view and all inside it.",
      opens: ["PointerObserver"],
      ...opening,
    }),
  },
  events: {},
} satisfies Protocol;
