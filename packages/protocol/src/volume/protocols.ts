import type { Protocol } from "../method.ts";
import { Directory } from "./directory.ts";
import { File } from "./file.ts";
import { Node, Symlink } from "./node.ts";

/** Every protocol that a volume's handles speak. */
export const VOLUME_PROTOCOLS: readonly Protocol[] = [Directory, File, Symlink, Node];
