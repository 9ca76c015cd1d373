import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { Payload } from "./payload.ts";

const bench = (...args: string[]) =>
  promisify(execFile)(process.execPath, [join(import.meta.dirname, "main.ts"), ...args]);

it("prints only the comparisons with --json, each with a ratio that is above 1 when Berth is better", async () => {
  const rows = JSON.parse((await bench("--json", "--scale", "0.01", "--rounds", "1")).stdout);
  expect(rows.map(({ name }) => name).join(" ")).toBe(
    "small-write small-read tree-walk large-write large-read random-write watch-latency blob-ingest pty-echo pty-throughput pointer-latency",
  );
  for (const row of rows) {
    expect(Object.keys(row)).toEqual(["name", "unit", "berth", "baseline", "ratio"]);
    expect(Math.min(row.berth, row.baseline)).toBeGreaterThan(0);
    const better = row.unit === "ms" ? row.baseline / row.berth : row.berth / row.baseline;
    expect(row.ratio / better).toBeCloseTo(1, 1);
  }
}, 300_000);

it("refuses a name that it does not know", async () => {
  await expect(bench("small-wirte")).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"small-wirte"'),
  });
});

it("notices content that is wrong or short", async () => {
  const payload = new Payload(1000);
  const [content] = payload.parts();
  const changed = content!.map((byte, at) => (at === 500 ? byte ^ 1 : byte));
  await payload.expect(payload.stream());
  await expect(payload.expect(ReadableStream.from([changed]))).rejects.toThrow("wrong bytes");
  await expect(payload.expect(ReadableStream.from([content!.subarray(0, 999)]))).rejects.toThrow("wrong number");
});
