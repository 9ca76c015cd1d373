const SUBTYPES = {
  apng: "apng",
  avif: "avif",
  bmp: "bmp",
  gif: "gif",
  ico: "x-icon",
  jpeg: "jpeg",
  jpg: "jpeg",
  png: "png",
  svg: "svg+xml",
  webp: "webp",
};
const TYPES = new Map(Object.entries(SUBTYPES).map(([extension, subtype]) => [`.${extension}`, `image/${subtype}`]));

/** The media type, if the name is that of an image which browsers draw. */
export const imageTypeOf = (name: string): string | undefined =>
  TYPES.get(name.slice(name.lastIndexOf(".")).toLowerCase());
