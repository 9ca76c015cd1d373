import { Schema } from "effect";
import { method } from "../method.ts";
import { Bytes } from "../schema.ts";
import { MutableAttributes, Stat } from "./attributes.ts";
import { HandleToken } from "./node.ts";

const { optionalKey } = Schema;

export const pathErrors = {
  BAD_PATH: "malformed or too long a path",
  NOT_FOUND: "no such entry",
  NOT_DIR: "an inner name is not a directory",
  UNAVAILABLE: "with the reason REMOTE, the path goes on in a mounted volume",
} as const;

const writeOptions = {
  attributes: optionalKey(MutableAttributes),
  parents: optionalKey(Schema.Boolean.annotate({ description: "Make the missing directories." })),
  exclusive: optionalKey(Schema.Boolean.annotate({ description: "Fail if the entry exists." })),
  ifMatch: optionalKey(Schema.String.annotate({ description: "Fail unless the file has this `etag`." })),
};

const writeErrors = {
  ...pathErrors,
  NOT_FILE: "a directory",
  ALREADY_EXISTS: "`exclusive`, and the entry exists",
  BAD_STATE: "`ifMatch` does not match",
  NO_SPACE: "the volume is full",
} as const;

/** Berth's rows for a file's whole content. A file's own handle takes the path `.`; any other needs TRAVERSE. */
export const wholeFileMethods = {
  ReadFile: method({
    doc:
      "Reads a whole file. `data` is left out if the file is above 512 KiB. Its attributes come too, given " +
      "GET_ATTRIBUTES, unless `stat` is false.",
    args: { path: Schema.String, stat: optionalKey(Schema.Boolean) },
    result: { data: optionalKey(Bytes), stat: optionalKey(Stat) },
    rights: ["READ_BYTES"],
    leaves: true,
    errors: { ...pathErrors, NOT_FILE: "a directory", SHOULD_WAIT: "the frame's replies are large; send it again" },
  }),
  WriteFile: method({
    doc:
      "Creates a file or replaces its content, all or nothing. The content is `data`, or is taken from `from`: an " +
      "unnamed temporary file, or a removed one that is open to read and write. " +
      "Creating needs MODIFY_DIRECTORY, and `attributes` UPDATE_ATTRIBUTES.",
    args: {
      path: Schema.String,
      data: optionalKey(Bytes),
      from: optionalKey(HandleToken),
      ...writeOptions,
    },
    result: { etag: optionalKey(Schema.String), created: Schema.Boolean },
    rights: ["WRITE_BYTES"],
    mutates: true,
    errors: { ...writeErrors, OUT_OF_RANGE: "`data` is above 512 KiB" },
  }),
  StageFile: method({
    doc:
      "Fails as WriteFile would with these arguments, or else opens an unnamed temporary file, to be filled and then " +
      "given to WriteFile as `from`. Unlike an Open of one, it needs no right that the write does not.",
    args: { path: Schema.String, ...writeOptions },
    rights: ["WRITE_BYTES"],
    opens: ["File"],
    mutates: true,
    errors: writeErrors,
  }),
};
