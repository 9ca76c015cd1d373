import { render } from "preact";
import { App } from "./shell/app.tsx";
import { admitLibraryStyles } from "./ui/library-styles.ts";

admitLibraryStyles();
// A file that is dropped beside its target would otherwise take the page's place.
for (const type of ["dragover", "drop"] as const) {
  addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}
render(<App />, document.body);
