import { Schema } from "effect";
import { Bytes, Size } from "../schema.ts";
import { NodeAttributes } from "./attributes.ts";

const { optionalKey } = Schema;

const attributes = optionalKey(NodeAttributes);

/** Which protocol an Open settled on. Exactly one member is present. */
export const Representation = Schema.Struct({
  node: optionalKey(Schema.Struct({ attributes })),
  directory: optionalKey(Schema.Struct({ attributes })),
  file: optionalKey(Schema.Struct({ isAppend: Schema.Boolean, attributes })),
  symlink: optionalKey(Schema.Struct({ target: Bytes, attributes })),
  tty: optionalKey(Schema.Struct({ attributes })),
  device: optionalKey(Schema.Struct({ attributes })),
  connector: optionalKey(Schema.Struct({ attributes })),
  pipe: optionalKey(Schema.Struct({ attributes })),
  memory: optionalKey(Schema.Struct({ size: Size, attributes })),
  debuglog: optionalKey(Schema.Struct({})),
});
export type Representation = typeof Representation.Type;
