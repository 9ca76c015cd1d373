// Builds `dist`, which is all that the npm package holds.
import { chmodSync, rmSync } from "node:fs";
import { join } from "node:path";
import { bundleConsole } from "../console.ts";
import { findWorkers } from "../workers.ts";
import { bundleWorker } from "./built-workers.ts";
import { bundleCode } from "./bundles.ts";
import { emitDeclarations } from "./declarations.ts";
import { DIST } from "./entries.ts";
import { writeNotices } from "./notices.ts";

rmSync(DIST, { recursive: true, force: true });
const consoleInputs = await bundleConsole();
const inputs = await Promise.all([bundleCode(), ...findWorkers().map(bundleWorker)]);
chmodSync(join(DIST, "cli/main.js"), 0o755);
emitDeclarations();
writeNotices([...consoleInputs, ...inputs.flat()]);
