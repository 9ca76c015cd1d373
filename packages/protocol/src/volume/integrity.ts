import { Schema } from "effect";
import { method } from "../method.ts";
import { Bytes, Size } from "../schema.ts";

const { optionalKey } = Schema;

export const CheckIntegrity = method({
  doc:
    "Checks one page of the volume's tables: link counts, orphans, reachability, extents, locks, blob links and " +
    "usage. It changes nothing. Pass `next` as `cursor` until there is none.",
  args: { cursor: optionalKey(Bytes) },
  result: {
    problems: Schema.Array(Schema.String),
    rows: Size.annotate({ description: "How many rows this page checked." }),
    next: optionalKey(Bytes),
    totalsChecked: optionalKey(
      Schema.Boolean.annotate({
        description: "On the last page. False if the volume changed between pages, so that sums could not be compared.",
      }),
    ),
  },
  rights: ["ADMIN"],
  errors: { ACCESS_DENIED: "not the volume's root", INVALID_ARGS: "not a cursor that this method gave" },
});
