export const TUS_VERSION = "1.0.0";
export const TUS_MEDIA_TYPE = "application/offset+octet-stream";

/** In an answer, the root of a finished upload. In a request, the root that the content must have. */
export const ROOT_HEADER = "berth-root";
/** `Berth-Resume: 1` at creation reuses an unfinished upload that was begun so, of the same root, length and `sub`. */
export const RESUME_HEADER = "berth-resume";
