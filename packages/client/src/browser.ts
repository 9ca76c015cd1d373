export { type BindViewOptions, type BoundView, bindView } from "./browser/bind-view.ts";
export { type Capture, type CaptureOptions, capture } from "./browser/capture.ts";
export { colourOf } from "./browser/cursor.ts";
export { injectorOf } from "./browser/remote-pointer.ts";
export * from "./index.ts";
