import { type Berth, BerthError, claimsOf } from "@berth/client";
import { rightsOf } from "@berth/protocol/rights";
import type { Command } from "commander";
import { connectOptions, withBerth } from "../support/client.ts";
import { UsageError } from "../support/errors.ts";
import { isRemote, parseRemote } from "../support/remote.ts";
import { LocalTree } from "./local-tree.ts";
import { naming } from "./tally.ts";
import type { Found, Place, Tree } from "./tree.ts";
import { VolumeTree } from "./volume-tree.ts";

export interface Located extends Place {
  readonly found: Found | undefined;
}

/** Turns the paths of a command line into places. Symlinks that the user names are followed. */
export class Places {
  readonly #berth: Berth;
  readonly #token: string;
  readonly #volumes = new Map<string, VolumeTree>();
  readonly #local = new LocalTree();

  constructor(berth: Berth, token: string) {
    this.#berth = berth;
    this.#token = token;
  }

  async source(text: string): Promise<Located & { found: Found }> {
    const place = this.#parse(text);
    const { tree } = place;
    if (tree instanceof VolumeTree) {
      for (const right of ["READ_BYTES", "GET_ATTRIBUTES"] as const) tree.require(right, "copying from a volume");
    }
    const { path, found } = await locate(place, text);
    if (found === undefined) {
      const message = "no such file or directory";
      throw naming(text, tree instanceof VolumeTree ? new BerthError({ status: "NOT_FOUND", message }) : message);
    }
    if (tree instanceof VolumeTree && found.type === "directory") tree.require("ENUMERATE", "copying a directory");
    return { tree, path, found };
  }

  destination(text: string): Promise<Located> {
    const place = this.#parse(text);
    if (place.tree instanceof VolumeTree) place.tree.require("WRITE_BYTES", "copying to a volume");
    return locate(place, text);
  }

  #parse(text: string): Place {
    if (!isRemote(text)) return { tree: this.#local, path: text };
    const { volume, path } = parseRemote(text);
    const rights = rightsOf(claimsOf(this.#token.trim()).rights);
    const tree = this.#volumes.get(volume) ?? new VolumeTree(volume, this.#berth.volume(volume), rights);
    this.#volumes.set(volume, tree);
    return { tree, path };
  }
}

async function locate({ tree, path: named }: Place, text: string): Promise<Located> {
  try {
    const path = await tree.resolve(named);
    return { tree, path, found: await tree.stat(path) };
  } catch (error) {
    throw naming(text, error);
  }
}

export async function withPlaces(
  command: Command,
  use: (places: Places) => Promise<void>,
  options: { readonly retryMs?: number } = {},
): Promise<void> {
  const { token } = await connectOptions(command);
  return withBerth(command, (berth) => use(new Places(berth, token)), { ...options, token });
}

/** Checks what can be checked before the server is asked. */
export function checkPaths(sources: readonly string[], destination: string): void {
  if (destination === "" || sources.includes("")) throw new UsageError("a path is empty");
  if (!isRemote(destination) && !sources.every(isRemote)) {
    throw new UsageError("one side must be remote; write VOLUME:path, such as demo:src");
  }
}

/** True if `inner` is `outer` or lies under it. Both must be resolved. */
export function isWithin(inner: Place, outer: Place): boolean {
  const tree: Tree = inner.tree;
  if (tree !== outer.tree) return false;
  for (let path = inner.path; path !== outer.path; path = tree.parent(path)) {
    if (path === tree.parent(path)) return false;
  }
  return true;
}

/** Refuses a copy that would feed on itself, or put a directory in the place of a file that the user named. */
export function checkRoots(source: Located, destination: Located): void {
  const shown = destination.tree.show(destination.path);
  if (isWithin(destination, source)) throw naming(shown, "it cannot be copied onto or into itself");
  if (source.found?.type === "directory" && (destination.found?.type ?? "directory") !== "directory") {
    throw naming(shown, "it is not a directory");
  }
}
