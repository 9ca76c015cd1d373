import type { Protocol } from "../method.ts";
import { PtyClient } from "./client.ts";
import { Terminal, Viewer } from "./terminal.ts";

/** Every protocol that a terminal's handles speak. */
export const TERMINAL_PROTOCOLS: readonly Protocol[] = [Terminal, PtyClient, Viewer];
