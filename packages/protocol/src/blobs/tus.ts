export const TUS_VERSION = "1.0.0";
export const TUS_MEDIA_TYPE = "application/offset+octet-stream";

/** In an answer, the root of a finished upload. In a request, the root that the content must have. */
export const ROOT_HEADER = "berth-root";
/** `Berth-Resume: 1` at creation asks for an unfinished upload of the same root, length and `sub`, if there is one. */
export const RESUME_HEADER = "berth-resume";
