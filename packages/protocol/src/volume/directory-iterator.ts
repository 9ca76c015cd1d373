import { Schema } from "effect";
import { Close, method, type Protocol } from "../method.ts";
import { RightSet, Uint64 } from "../schema.ts";
import { NodeType } from "./attributes.ts";

const DirectoryEntry = Schema.Struct({
  name: Schema.String,
  id: Uint64,
  protocols: Schema.Array(NodeType),
  abilities: RightSet,
});

export const DirectoryIterator = {
  name: "DirectoryIterator",
  doc: "One pass over a directory, by name. An entry that stays throughout comes exactly once; `.` never does.",
  methods: {
    Close,
    GetNext: method({
      doc: "Gives the next entries. None means the end.",
      result: { entries: Schema.Array(DirectoryEntry) },
    }),
  },
  events: {},
} satisfies Protocol;
