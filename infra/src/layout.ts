import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** True in the installed package, where this module is part of a bundle in `dist/cli`. */
export const IS_BUILT: boolean = !import.meta.url.endsWith(".ts");

/** The checkout or the installed package. Both `infra/src` and `dist/cli` lie two levels below it. */
export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));

/** Holds a folder for each app: its source in the checkout, its bundle in the package. */
export const APPS: string = IS_BUILT ? join(ROOT, "dist", "apps") : join(ROOT, "apps");

/** The script that Deno runs. */
export const DENO_MAIN: string = IS_BUILT ? join(APPS, "deno", "main.js") : join(APPS, "deno", "src", "main.ts");
