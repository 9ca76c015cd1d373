import type { Protocol } from "../method.ts";
import { Connector } from "./attachments.ts";
import { Debuglog } from "./debuglog.ts";
import { Directory } from "./directory.ts";
import { DirectoryIterator } from "./directory-iterator.ts";
import { File } from "./file.ts";
import { Memory } from "./memory.ts";
import { Node, Symlink } from "./node.ts";
import { Pipe } from "./pipe.ts";
import { ChangeWatcher, DirectoryWatcher, Io2DirectoryWatcher } from "./watch.ts";
import { ExtendedAttributeIterator } from "./xattrs.ts";

/** Every protocol that a volume's handles speak. */
export const VOLUME_PROTOCOLS: readonly Protocol[] = [
  Directory,
  File,
  Symlink,
  Node,
  Memory,
  Connector,
  DirectoryIterator,
  ExtendedAttributeIterator,
  DirectoryWatcher,
  Io2DirectoryWatcher,
  ChangeWatcher,
  Pipe,
  Debuglog,
];
