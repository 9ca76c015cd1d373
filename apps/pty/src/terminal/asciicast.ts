import type { WindowSize } from "@berth/protocol/terminal/device";
import type { Entry } from "../store/log.ts";

const isSet = ({ width, height }: WindowSize): boolean => width > 0 && height > 0;

/** The entries as an asciicast v2 recording. The format holds text, so bytes that are not UTF-8 become U+FFFD. */
export function asciicast(title: string, oldestSize: WindowSize, entries: Iterable<Entry>): string {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true, fatal: false });
  const events: [seconds: number, code: "o" | "r", data: string][] = [];
  let size = isSet(oldestSize) ? oldestSize : { width: 80, height: 24 };
  let start: number | undefined;
  let seconds = 0;
  for (const entry of entries) {
    if (entry.size !== undefined && !isSet(entry.size)) continue;
    if (entry.size !== undefined && start === undefined) {
      size = entry.size;
      continue;
    }
    start ??= entry.at;
    seconds = Math.max(seconds, (entry.at - start) / 1000);
    const text = entry.size ? `${entry.size.width}x${entry.size.height}` : decoder.decode(entry.data, { stream: true });
    if (text !== "") events.push([seconds, entry.size ? "r" : "o", text]);
  }
  const header = { version: 2, ...size, timestamp: Math.floor((start ?? Date.now()) / 1000), title };
  return [header, ...events].map((line) => `${JSON.stringify(line)}\n`).join("");
}
