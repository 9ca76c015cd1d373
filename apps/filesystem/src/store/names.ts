import { Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import type { Place } from "../tree/tree.ts";
import { Entries } from "./entries.ts";
import { type Inode, isDirectory } from "./inode.ts";
import { Nodes } from "./nodes.ts";
import { Reaper } from "./reaper.ts";

const CACHED_DIRECTORIES = 16_384;

const homeAt = ({ parent, name }: Place): string => `${parent}/${name}`;

function homeOf(node: Inode | undefined): Place | undefined {
  if (!node?.home || node.links === 0) return undefined;
  const slash = node.home.indexOf("/");
  return { parent: Number(node.home.slice(0, slash)), name: node.home.slice(slash + 1) };
}

/**
 * The way from a node back to its names. One name is in the node's own row, as `home`, so only a hard link costs a
 * row here. The names that a removed tree held are not struck out, but ignored.
 */
export class Names extends Context.Service<
  Names,
  {
    /** Call before `node` gets, changes or loses a name. Gives its `home` from then on. */
    rename(node: Inode, from: Place | undefined, to: Place | undefined): string | null;
    of(node: Inode): Place[];
    /** `place`, and then the place of each directory above it, up to the root or to one that was removed. */
    upFrom(place: Place | undefined): Generator<Place>;
    ofDirectory(id: number): Place | undefined;
    /** The directories that the node lies under, by any of its names. */
    above(id: number): Set<number>;
    /** The names that lead from the directory `top` to the node, if any do. */
    pathUnder(top: number, id: number): string[] | undefined;
  }
>()("berth/filesystem/Names") {
  static readonly layer: Layer.Layer<Names, never, Sql | Nodes | Entries | Reaper> = Layer.effect(
    Names,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const nodes = yield* Nodes;
      const entries = yield* Entries;
      const directories = new Map<number, Place | undefined>();
      let mayHaveAliases = sql.get("SELECT 1 FROM aliases LIMIT 1") !== undefined;

      (yield* Reaper).extend({ table: "aliases", key: "node, parent, name", below: "node < ?" }, ({ id }) => {
        if (mayHaveAliases) sql.run("DELETE FROM aliases WHERE node = ?", id);
      });

      const ofDirectory = (id: number): Place | undefined => {
        if (directories.has(id)) return directories.get(id);
        if (directories.size >= CACHED_DIRECTORIES) directories.clear();
        return directories.set(id, homeOf(nodes.find(id))).get(id);
      };

      const placesOf = (id: number): Place[] => {
        const node = nodes.find(id);
        return node === undefined ? [] : names.of(node);
      };

      const names: Names["Service"] = Names.of({
        above: (id) => new Set(placesOf(id).flatMap((place) => [...names.upFrom(place).map(({ parent }) => parent)])),
        pathUnder(top, id) {
          if (id === top) return [];
          for (const place of placesOf(id)) {
            const upward: string[] = [];
            for (const { parent, name } of names.upFrom(place)) {
              upward.push(name);
              if (parent === top) return upward.reverse();
            }
          }
          return undefined;
        },
        ofDirectory,
        rename(node, from, to) {
          if (isDirectory(node)) {
            directories.delete(node.id);
            sql.onRollback(() => directories.delete(node.id));
          }
          if (from === undefined ? node.links === 0 : homeAt(from) === node.home) return to ? homeAt(to) : null;
          mayHaveAliases = true;
          if (from)
            sql.run("DELETE FROM aliases WHERE node = ? AND parent = ? AND name = ?", node.id, from.parent, from.name);
          if (to) sql.run("INSERT OR IGNORE INTO aliases VALUES (?, ?, ?)", node.id, to.parent, to.name);
          return node.home;
        },
        of(node) {
          const home = homeOf(node);
          const places = home === undefined ? [] : [home];
          if (!mayHaveAliases || isDirectory(node)) return places;
          const aliases = sql.all<Place>("SELECT parent, name FROM aliases WHERE node = ?", node.id);
          if (aliases.length === 0) return places;
          const all = new Map([...places, ...aliases].map((place) => [homeAt(place), place]));
          return [...all.values()].filter(({ parent, name }) => entries.find(parent, name)?.id === node.id);
        },
        *upFrom(place) {
          for (let at = place; at !== undefined; at = ofDirectory(at.parent)) yield at;
        },
      });
      return names;
    }),
  );
}
