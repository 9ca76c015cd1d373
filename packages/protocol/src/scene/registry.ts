import { Schema } from "effect";
import { Close, GetMetrics, method, type Protocol } from "../method.ts";
import { Size } from "../schema.ts";
import { Config } from "./device.ts";
import { ViewName } from "./shapes.ts";
import { ViewInfo, ViewSize, viewFields } from "./view.ts";

const { optionalKey } = Schema;

const OrOwnView = optionalKey(ViewName.annotate({ description: "Default: the token's view." }));
const finding = { NOT_FOUND: "there is no such view", ACCESS_DENIED: "the view lies outside the token's" } as const;

const subtree = { view: OrOwnView, depth: optionalKey(Size.annotate({ description: "Levels below. Default: all." })) };
const listing = {
  result: { views: Schema.Array(ViewInfo), version: Schema.String },
  rights: ["READ_BYTES"],
  errors: finding,
} as const;

export const Registry = {
  name: "Registry",
  doc: "A scene's view tree and injector registry, as far as the token's view reaches.",
  methods: {
    Close,
    GetMetrics,
    Register: method({
      doc: "Connects an injector to a target view.",
      args: { config: Config },
      rights: ["EXECUTE"],
      mutates: true,
      opens: ["Device"],
      errors: {
        INVALID_ARGS: "the policy does not suit the device type, or the viewport is empty or singular",
        ACCESS_DENIED: "the context lies outside the token's view",
        BAD_STATE: "a view is unknown or cut off from the root, or the target is not in the context",
        NO_RESOURCES: "the scene has too many Devices",
      },
    }),
    CreateView: method({
      doc: "Adds a view, which lasts as long as the new handle.",
      args: {
        name: ViewName,
        parent: OrOwnView,
        size: ViewSize,
        ...viewFields,
        replace: optionalKey(Schema.Boolean.annotate({ description: "First destroy a view that has the name." })),
      },
      rights: ["WRITE_BYTES"],
      mutates: true,
      opens: ["View"],
      errors: {
        ...finding,
        ALREADY_EXISTS: "the scene has a view of that name",
        OUT_OF_RANGE: "the tree would be too deep",
        NO_RESOURCES: "the scene has too many views",
      },
    }),
    OpenView: method({
      doc: "Opens a view that exists.",
      args: { name: OrOwnView },
      rights: ["READ_BYTES"],
      mutates: true,
      opens: ["View"],
      errors: finding,
    }),
    GetTree: method({ doc: "Lists a view and all inside it, in paint order.", args: subtree, ...listing }),
    WatchTree: method({
      doc: "GetTree, once the tree may differ from `version`.",
      args: { ...subtree, version: optionalKey(Schema.String.check(Schema.isMaxLength(64))) },
      ...listing,
      waits: true,
    }),
    Destroy: method({
      doc: "Removes every view and ends every connection. Revocations stay.",
      rights: ["ADMIN"],
      mutates: true,
      errors: { ACCESS_DENIED: "the token is for one view, not the whole scene" },
    }),
  },
  events: {},
} satisfies Protocol;
