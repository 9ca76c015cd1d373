import { namesOf, PRESET, RIGHT, type Rights, rightsOf } from "@berth/protocol/rights";
import { toUtf8 } from "@berth/protocol/text";
import type { Directory, OpenFlag } from "@berth/protocol/volume/directory";
import type { Symlink } from "@berth/protocol/volume/node";
import { settleAtomic } from "../core/atomic.ts";
import type { Handle } from "../core/handle.ts";
import { BerthError, hasStatus } from "../error.ts";
import { type Attributes, wireAttributes } from "./stats.ts";

export interface WriteOptions extends Attributes {
  /** Make the missing directories above the file. */
  readonly parents?: boolean;
  /** Fail with ALREADY_EXISTS if the file is there. */
  readonly exclusive?: boolean;
  /** Fail with the reason PRECONDITION_FAILED unless the file still has this `etag`. */
  readonly ifMatch?: string;
}

export interface Written {
  readonly etag: string;
  readonly created: boolean;
}

export interface RenameOptions {
  /** Fail with ALREADY_EXISTS if something has the new name. */
  readonly exclusive?: boolean;
}

export interface MkdirOptions extends Attributes {
  /** Make the missing directories above it too, and accept one that exists. */
  readonly recursive?: boolean;
}

type Dir = Handle<typeof Directory>;
type Between = (typeof Directory.methods.Link.args)["Type"];

/** The flags that ask for as many of the rights `wanted` as the connection has. */
export function permissions({ connection }: Dir, wanted: Rights): OpenFlag[] {
  const claimed = connection.rights;
  return namesOf(wanted & (claimed === undefined ? wanted : rightsOf(claimed))).map(
    (right) => `PERM_${right}` as const,
  );
}

export const mayCreate = (root: Dir): boolean => permissions(root, RIGHT.MODIFY_DIRECTORY).length > 0;

/** Repeats a call that the server put off because its frame's replies were large already. */
export async function persist<A>(call: () => Promise<A>): Promise<A> {
  for (;;) {
    try {
      return await call();
    } catch (error) {
      if (!hasStatus(error, "SHOULD_WAIT")) throw error;
    }
  }
}

export function writeArgs(path: string, options: WriteOptions): (typeof Directory.methods.StageFile.args)["Type"] {
  const { parents, exclusive, ifMatch } = options;
  return { path, parents, exclusive, ifMatch, attributes: wireAttributes(options) };
}

/**
 * Changes by exact path, with no symlink followed. Each makes all its calls before it returns, so it costs one
 * round trip and can be part of an atomic frame.
 */
export class Operations {
  readonly #root: Dir;

  constructor(root: Dir) {
    this.#root = root;
  }

  /** At most 512 KiB. */
  async writeFile(path: string, content: string | Uint8Array, options: WriteOptions = {}): Promise<Written> {
    const data = typeof content === "string" ? toUtf8(content) : content;
    const { etag = "", created } = await this.#root.call("WriteFile", { ...writeArgs(path, options), data });
    return { etag, created };
  }

  /** Gives whether the directory is new. */
  async mkdir(path: string, options: MkdirOptions = {}): Promise<boolean> {
    const args = { path, parents: options.recursive, attributes: wireAttributes(options) };
    return (await this.#root.call("MakeDirectory", args)).created;
  }

  rename(from: string, to: string, { exclusive }: RenameOptions = {}): Promise<void> {
    return this.#between(from, to, (source, args) => source.call("Rename", { ...args, exclusive }));
  }

  link(existing: string, path: string): Promise<void> {
    return this.#between(existing, path, (source, args) => source.call("Link", args));
  }

  /** Removes the file `from`, and writes what it held to `to`, all or nothing. No byte is copied. */
  async moveContent(from: string, to: string, options: WriteOptions = {}): Promise<void> {
    // The file would be made anew, and lose its attributes.
    if (from === to)
      throw new BerthError({ status: "INVALID_ARGS", message: "a file's content cannot be moved to the same file" });
    const flags: OpenFlag[] = ["PROTOCOL_FILE", "PERM_READ_BYTES", "PERM_WRITE_BYTES", "FLAG_NO_REMOTE"];
    const calls = (): Promise<unknown>[] => {
      const file = this.#root.open("Open", { path: from, flags });
      const removed = this.rm(from);
      const written = this.#root.call("WriteFile", { ...writeArgs(to, options), from: file.number });
      return [file.opened, removed, written, file.close()];
    };
    await settleAtomic(this.#root.connection.atomically(calls));
  }

  async symlink(target: string | Uint8Array, path: string): Promise<void> {
    const bytes = typeof target === "string" ? toUtf8(target) : target;
    await this.#inParent(path, (parent, name) => parent.call("CreateSymlink", { name, target: bytes }));
  }

  /** Removes a file, a symlink or an empty directory; with `recursive`, a whole tree. */
  async rm(path: string, { recursive = false }: { readonly recursive?: boolean } = {}): Promise<void> {
    await (recursive
      ? this.#root.call("RemoveTree", { path })
      : this.#inParent(path, (parent, name) => parent.call("Unlink", { name })));
  }

  async rmdir(path: string): Promise<void> {
    await this.#inParent(path, (parent, name) =>
      parent.call("Unlink", { name, options: { flags: ["MUST_BE_DIRECTORY"] } }),
    );
  }

  /** With `ofSymlink` false, a symlink at `path` is an error with the reason SYMLINK. */
  async setAttributes(path: string, attributes: Attributes, ofSymlink = true): Promise<void> {
    const kinds: OpenFlag[] = ofSymlink
      ? permissions(this.#root, rightsOf(["GET_ATTRIBUTES"]))
      : ["PROTOCOL_FILE", "PROTOCOL_DIRECTORY"];
    const node = this.#root.open<typeof Symlink>("Open", {
      path,
      flags: [...kinds, "PERM_UPDATE_ATTRIBUTES", "FLAG_NO_REMOTE"],
    });
    await settleAtomic([node.opened, node.call("UpdateAttributes", wireAttributes(attributes)), node.close()]);
  }

  #inParent(path: string, use: (parent: Dir, name: string) => Promise<unknown>): Promise<unknown> {
    if (path === ".")
      throw new BerthError({ status: "INVALID_ARGS", message: "this cannot be done to the token's root" });
    const slash = path.lastIndexOf("/");
    if (slash < 0) return use(this.#root, path);
    const flags: OpenFlag[] = ["PROTOCOL_DIRECTORY", ...permissions(this.#root, PRESET.r | PRESET.w)];
    const parent = this.#root.open<typeof Directory>("Open", { path: path.slice(0, slash), flags });
    try {
      return settleAtomic([parent.opened, use(parent, path.slice(slash + 1))]);
    } finally {
      void parent.close();
    }
  }

  async #between(from: string, to: string, use: (source: Dir, args: Between) => Promise<unknown>): Promise<void> {
    await this.#inParent(from, (source, src) =>
      this.#inParent(to, (destination, dst) => use(source, { src, dstParentToken: destination.number, dst })),
    );
  }
}
