/** A longer sequence, such as an image, is not carried across a snapshot. */
export const UNFINISHED_BYTES = 4096;

const UNFINISHED = new RegExp(
  `(?:${[
    "\x1b[\\]P_^X][^\x07\x18\x1a\x1b]*\x1b?", // A string: a title, a link, a setting
    "\x1b(?:\\[[0-?]*)?[ -/]*",
    "[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2}",
  ].join("|")})$`,
);

/** The escape sequence or UTF-8 character that `output` stops in the middle of, if any. */
export function unfinished(output: Buffer): Buffer {
  return Buffer.from(UNFINISHED.exec(output.toString("latin1"))?.[0] ?? "", "latin1");
}
