import { Schema } from "effect";
import { Close, method, type Protocol } from "../method.ts";
import { Bytes } from "../schema.ts";

export const SetAttributeMode = Schema.Literals(["SET", "CREATE", "REPLACE"]);
export type SetAttributeMode = typeof SetAttributeMode.Type;

const absent = { NOT_FOUND: "the node has no such attribute" } as const;

/** Names and values are raw bytes. */
export const xattrMethods = {
  ListExtendedAttributes: method({
    doc: "Opens an iterator over the names of the node's extended attributes.",
    rights: ["GET_ATTRIBUTES"],
    opens: ["ExtendedAttributeIterator"],
  }),
  GetExtendedAttribute: method({
    doc: "Reads one extended attribute.",
    args: { name: Bytes },
    result: { value: Bytes },
    rights: ["GET_ATTRIBUTES"],
    errors: absent,
  }),
  SetExtendedAttribute: method({
    doc: "Stores an extended attribute, which counts against the quota. `mode` defaults to SET: create or replace.",
    args: { name: Bytes, value: Bytes, mode: Schema.optionalKey(SetAttributeMode) },
    rights: ["UPDATE_ATTRIBUTES"],
    mutates: true,
    errors: {
      INVALID_ARGS: "the name is empty or holds a NUL",
      ALREADY_EXISTS: "CREATE, and the attribute exists",
      NOT_FOUND: "REPLACE, and it does not",
      FILE_BIG: "too long a name or value",
      NO_SPACE: "the volume is full, or the node has too many attributes",
    },
  }),
  RemoveExtendedAttribute: method({
    doc: "Removes one extended attribute.",
    args: { name: Bytes },
    rights: ["UPDATE_ATTRIBUTES"],
    mutates: true,
    errors: absent,
  }),
};

export const ExtendedAttributeIterator = {
  name: "ExtendedAttributeIterator",
  doc: "The names of a node's extended attributes, in the order of their bytes.",
  methods: {
    Close,
    GetNext: method({
      doc: "Gives up to 128 names. The handle closes after the reply that says `last`.",
      result: { attributes: Schema.Array(Bytes), last: Schema.Boolean },
      mutates: true,
    }),
  },
  events: {},
} satisfies Protocol;
