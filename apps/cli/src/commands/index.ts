import type { Command } from "commander";
import { registerBlob } from "./blob.ts";
import { registerCat } from "./cat.ts";
import { registerCp } from "./cp.ts";
import { registerDeploy } from "./deploy.ts";
import { registerDev } from "./dev.ts";
import { registerDf } from "./df.ts";
import { registerFsck } from "./fsck.ts";
import { registerLn } from "./ln.ts";
import { registerLock, registerLocks } from "./lock.ts";
import { registerLog } from "./log.ts";
import { registerLs } from "./ls.ts";
import { registerMkdir } from "./mkdir.ts";
import { registerMount } from "./mount.ts";
import { registerMv } from "./mv.ts";
import { registerPointer } from "./pointer.ts";
import { registerRm } from "./rm.ts";
import { registerSh } from "./sh.ts";
import { registerShare } from "./share.ts";
import { registerStat } from "./stat.ts";
import { registerSync } from "./sync.ts";
import { registerTerm } from "./term.ts";
import { registerToken } from "./token.ts";
import { registerWatch } from "./watch.ts";
import { registerWorkspace } from "./workspace.ts";
import { registerXattr } from "./xattr.ts";

/** Every command, in the order of `berth --help`. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  // Servers
  registerDev,
  registerDeploy,

  // Tokens and sharing
  registerToken,
  registerWorkspace,
  registerShare,

  // Files
  registerLs,
  registerCat,
  registerStat,
  registerCp,
  registerMkdir,
  registerMv,
  registerRm,
  registerSync,
  registerSh,

  // Locks, links and attributes
  registerLock,
  registerLocks,
  registerLn,
  registerXattr,
  registerDf,
  registerFsck,

  // Watching and mounting
  registerWatch,
  registerLog,
  registerMount,

  // Blobs
  registerBlob,

  // Terminals
  registerTerm,

  // Pointers
  registerPointer,
];
