import { fromUtf8, toUtf8 } from "@berth/protocol/text";
import type { Symlink } from "@berth/protocol/volume/node";
import type { ExtendedAttributeIterator, SetAttributeMode } from "@berth/protocol/volume/xattrs";
import type { Handle } from "../core/handle.ts";
import { hasStatus } from "../error.ts";

/** Every node has a symlink's methods for extended attributes. */
export type AttributeHolder = Pick<Handle<typeof Symlink>, "call" | "open">;

/** Runs `use` on an open node. It makes its first call at once, so that it shares a frame with the Open. */
export type WithNode = <A>(use: (node: AttributeHolder) => Promise<A>) => Promise<A>;

const bytesOf = (text: string | Uint8Array): Uint8Array => (typeof text === "string" ? toUtf8(text) : text);

function orAbsent(error: unknown): undefined {
  if (!hasStatus(error, "NOT_FOUND")) throw error;
}

/** The extended attributes of one node. Names and values are bytes; a string stands for its UTF-8. */
export class Xattrs {
  readonly #withNode: WithNode;

  constructor(withNode: WithNode) {
    this.#withNode = withNode;
  }

  /** Undefined if the attribute is not set. A missing node is an error. */
  get(name: string | Uint8Array): Promise<Uint8Array | undefined>;
  get(name: string | Uint8Array, encoding: "utf8"): Promise<string | undefined>;
  async get(name: string | Uint8Array, encoding?: "utf8"): Promise<Uint8Array | string | undefined> {
    const found = await this.#withNode((node) =>
      node.call("GetExtendedAttribute", { name: bytesOf(name) }).catch(orAbsent),
    );
    return found && (encoding === undefined ? found.value : fromUtf8(found.value));
  }

  /** CREATE fails if the attribute is set, and REPLACE if it is not. */
  async set(name: string | Uint8Array, value: string | Uint8Array, mode: SetAttributeMode = "SET"): Promise<void> {
    await this.#withNode((node) =>
      node.call("SetExtendedAttribute", { name: bytesOf(name), value: bytesOf(value), mode }),
    );
  }

  /** Gives whether it was set. */
  async remove(name: string | Uint8Array): Promise<boolean> {
    const args = { name: bytesOf(name) };
    return (await this.#withNode((node) => node.call("RemoveExtendedAttribute", args).catch(orAbsent))) !== undefined;
  }

  /** The names, in the order of their bytes. */
  list(): Promise<string[]>;
  list(encoding: "bytes"): Promise<Uint8Array[]>;
  async list(encoding?: "bytes"): Promise<string[] | Uint8Array[]> {
    const names = await this.#withNode(async (node) => {
      const iterator = node.open<typeof ExtendedAttributeIterator>("ListExtendedAttributes");
      const all: Uint8Array[] = [];
      try {
        for (;;) {
          const { attributes, last } = await iterator.call("GetNext");
          all.push(...attributes);
          if (last) return all;
        }
      } finally {
        void iterator.close();
      }
    });
    return encoding === undefined ? names.map(fromUtf8) : names;
  }
}
