import { PRESET_NAMES, type Preset, RIGHT_NAMES, type Right } from "@berth/protocol/rights";
import { InvalidArgumentError } from "commander";

const SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

/** Reads `90`, `15m`, `1h` or `7d` as seconds. */
export function parseDuration(text: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?)\s*([smhdw]?)$/i.exec(text.trim()) ?? [];
  const seconds = Number(amount) * (SECONDS[unit.toLowerCase()] ?? 1);
  if (!(seconds > 0)) throw new InvalidArgumentError("Write a time such as 90s, 15m, 1h or 7d.");
  return seconds;
}

/** Reads `r`, `rw`, `rwx,ADMIN` or `READ_BYTES,TRAVERSE`. */
export function parseRights(text: string): (Right | Preset)[] {
  return text.split(/[\s,+]+/).flatMap((word): (Right | Preset)[] => {
    if (/^[rwx]+$/.test(word)) return PRESET_NAMES.filter((preset) => word.includes(preset));
    const right = RIGHT_NAMES.find((name) => name === word.toUpperCase());
    if (right === undefined) throw new InvalidArgumentError(`Use r, w, x or any of ${RIGHT_NAMES.join(", ")}.`);
    return [right];
  });
}

/** Reads `4096`, `500M`, `1.5GiB` or `2GB` as bytes. As with GNU tools, only `kB`, `MB`... are powers of 1000. */
export function parseSize(text: string): number {
  const [, amount, prefix = "", suffix = ""] =
    /^(\d+(?:\.\d+)?)\s*([kmgt]?)(i?b?)$/.exec(text.trim().toLowerCase()) ?? [];
  const bytes = Math.round(Number(amount) * (suffix === "b" ? 1000 : 1024) ** ["", "k", "m", "g", "t"].indexOf(prefix));
  if (!Number.isSafeInteger(bytes)) throw new InvalidArgumentError("Write a size such as 4096, 500MiB or 2GB.");
  return bytes;
}
