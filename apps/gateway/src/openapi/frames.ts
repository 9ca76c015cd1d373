import { CATALOG, type CatalogRow, rowsOf } from "@berth/protocol/catalog";
import { Answer, Call, Frame } from "@berth/protocol/frame";
import { RESOURCES, type ResourceKind } from "@berth/protocol/resource";
import { Predicate } from "effect";
import { type Json, jsonSchema, NAME, operation, ref } from "./parts.ts";

const propertiesOf = ({ properties }: Json): Json => (Predicate.isObject(properties) ? properties : {});
const idOf = (kind: ResourceKind, { name, protocols }: CatalogRow): string => `${kind}.${protocols[0]}.${name}`;

/** `x-berth` carries what the table says beyond the shape: rights, errors, and whether the call waits. */
function callSchema(kind: ResourceKind, row: CatalogRow): Json {
  const { args, result: _, doc, ...traits } = row.method;
  const { as, ...shared } = propertiesOf(jsonSchema(Call));
  const argsSchema = jsonSchema(args);
  const needsAs = traits.opens !== undefined && !traits.opensOptionally;
  return {
    title: row.name,
    description: doc,
    type: "object",
    properties: { ...shared, method: { const: row.name }, ...(traits.opens && { as }), args: argsSchema },
    required: ["id", "on", "method", ...(needsAs ? ["as"] : []), ...(argsSchema.required ? ["args"] : [])],
    additionalProperties: false,
    "x-berth": { protocols: row.protocols, ...traits, result: ref(`${idOf(kind, row)}.result`) },
  };
}

export function frameSchemas(kind: ResourceKind): Json {
  const rows = rowsOf(kind);
  const frame = jsonSchema(Frame);
  const calls = { type: "array", items: { anyOf: rows.map((row) => ref(idOf(kind, row))) } };
  const events = CATALOG[kind].flatMap(({ name, events }) =>
    Object.entries(events).map(([event, args]) => [`${kind}.${name}.${event}`, { title: event, ...jsonSchema(args) }]),
  );
  return {
    Answer: jsonSchema(Answer),
    [`${kind}.Frame`]: { ...frame, properties: { ...propertiesOf(frame), calls } },
    ...Object.fromEntries(rows.map((row) => [idOf(kind, row), callSchema(kind, row)])),
    ...Object.fromEntries(rows.map((row) => [`${idOf(kind, row)}.result`, jsonSchema(row.method.result)])),
    ...Object.fromEntries(events),
  };
}

/** The protocols of a kind, each with its methods and events, for a reader that browses by handle. */
export function protocolIndex(kind: ResourceKind): Json[] {
  const rows = rowsOf(kind);
  return CATALOG[kind].map(({ name, doc, events }) => ({
    name,
    description: doc,
    methods: rows.filter((row) => row.protocols.includes(name)).map((row) => ref(idOf(kind, row))),
    events: Object.keys(events).map((event) => ref(`${kind}.${name}.${event}`)),
  }));
}

export function framePaths(kind: ResourceKind): Json {
  const { collection } = RESOURCES[kind];
  const both = (schema: Json): Json => ({ "application/json": { schema }, "application/cbor": { schema } });
  return {
    [`/v1/${collection}/{name}/rpc`]: {
      parameters: [NAME],
      post: operation({
        tag: collection,
        id: `${kind}Frame`,
        summary: "Run one frame of calls",
        description: "The calls run in order. One that fails still gives status 200. Hanging calls long-poll.",
        body: both(ref(`${kind}.Frame`)),
        answers: { 200: ["One reply for each call, and any events.", both(ref("Answer"))] },
      }),
      get: operation({
        tag: collection,
        id: `${kind}Socket`,
        summary: "Open a WebSocket of frames",
        description:
          "Text messages are JSON and binary ones CBOR. A browser offers the subprotocols `berth.v1` and " +
          "`bearer.TOKEN`, or puts `token` in its first frame.",
        answers: { 101: "The socket is open." },
      }),
    },
  };
}
