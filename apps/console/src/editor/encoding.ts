/** How a text is stored. Encoding what was decoded gives the same bytes. */
export interface Format {
  readonly encoding: "UTF-8" | "UTF-16LE" | "UTF-16BE";
  readonly hasMark: boolean;
  /** With "mixed", each carriage return stays in the text as a character. */
  readonly lineEnd: "LF" | "CRLF" | "CR" | "mixed";
}

export type Decoded =
  | { readonly text: string; readonly format: Format }
  /** It cannot be edited. `text` is a guess that is good enough to look at. */
  | { readonly text?: string; readonly format?: undefined; readonly reason: string };

const LINE_ENDS = { LF: "\n", CRLF: "\r\n", CR: "\r", mixed: "\n" } as const;
const MARK = "\ufeff";
const SNIFFED_BYTES = 4096;

/** UTF-16 without a mark shows by a zero in one half of most units, as in any text that is largely ASCII. */
function encodingOf(bytes: Uint8Array): Format["encoding"] {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "UTF-16LE";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "UTF-16BE";
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const isMostlyAscii = (low: number): boolean =>
    head.filter((byte, at) => at % 2 === low && byte >= 9 && byte < 127 && head[at ^ 1] === 0).length > head.length / 4;
  return isMostlyAscii(0) ? "UTF-16LE" : isMostlyAscii(1) ? "UTF-16BE" : "UTF-8";
}

function lineEndOf(text: string): Format["lineEnd"] {
  const found = [
    /(?<!\r)\n/.test(text) && "LF",
    text.includes("\r\n") && "CRLF",
    /\r(?!\n)/.test(text) && "CR",
  ] as const;
  const [first = "LF", second] = found.filter((kind) => kind !== false);
  return second === undefined ? first : "mixed";
}

function strictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export function decode(bytes: Uint8Array): Decoded {
  const encoding = encodingOf(bytes);
  const raw = strictly(bytes, encoding);
  if (raw === undefined ? bytes.includes(0) : raw.includes("\0")) {
    return { reason: "It is binary, or in an encoding other than UTF-8 and UTF-16." };
  }
  if (raw === undefined) {
    const reason =
      "It is not valid UTF-8 or UTF-16, and is probably in a legacy code page. Saving could damage it, so it is " +
      "shown read-only, as Windows-1252.";
    return { reason, text: new TextDecoder("windows-1252").decode(bytes).replaceAll("\r\n", "\n") };
  }
  const hasMark = raw.startsWith(MARK);
  const lineEnd = lineEndOf(raw);
  return {
    text: raw.slice(hasMark ? 1 : 0).replaceAll(LINE_ENDS[lineEnd], "\n"),
    format: { encoding, hasMark, lineEnd },
  };
}

export function encode(text: string, { encoding, hasMark, lineEnd }: Format): Uint8Array<ArrayBuffer> {
  const raw = (hasMark ? MARK : "") + text.replaceAll("\n", LINE_ENDS[lineEnd]).toWellFormed();
  if (encoding === "UTF-8") return new TextEncoder().encode(raw);
  const units = new DataView(new ArrayBuffer(raw.length * 2));
  for (let at = 0; at < raw.length; at++) units.setUint16(at * 2, raw.charCodeAt(at), encoding === "UTF-16LE");
  return new Uint8Array(units.buffer);
}

export function describeFormat({ encoding, hasMark, lineEnd }: Format): string {
  return `${encoding}${hasMark ? " with BOM" : ""} · ${lineEnd === "mixed" ? "Mixed line ends" : lineEnd}`;
}
