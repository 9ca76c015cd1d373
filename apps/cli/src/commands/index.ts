import type { Command } from "commander";
import { registerCat } from "./cat.ts";
import { registerDev } from "./dev.ts";

/** Every command, in the order of `berth --help`. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  // Servers
  registerDev,

  // Tokens and sharing

  // Files
  registerCat,

  // Locks, links and attributes

  // Watching and mounting

  // Blobs

  // Terminals

  // Pointers
];
