// Describes `dist/assets.js`, which `main.ts` writes, so that type checks need no build.

/** The names in `FILES` of each page's script and style sheet, and of the icon. */
export declare const ENTRIES: Readonly<Record<"console" | "reference" | "style" | "icon", string>>;

/** Each file's content, gzipped and in base64. A name holds a hash of its content. */
export declare const FILES: ReadonlyMap<string, string>;
