import { MiB } from "@berth/protocol/limits";
import { type Sizing, startServer } from "../compare.ts";
import { Payload } from "../payload.ts";
import { figure, table } from "../report.ts";
import type { Files, Side } from "../side.ts";
import { baselineSide } from "../sides/baseline.ts";
import { berthSide } from "../sides/berth.ts";
import { scaled } from "../workload.ts";
import { randomPatches, smallTree } from "../workloads/files.ts";

/** The rows that the filesystem workloads are billed for, as workerd counts them. */
export async function rowCounts({ scale }: Sizing): Promise<string> {
  const { directories, files } = smallTree(scaled(5000, scale));
  const paths = files.map(({ path }) => path);
  const payload = new Payload(scaled(256, scale) * MiB);
  const patches = randomPatches(scaled(500, scale), payload.size);
  const steps: [name: string, count: number, run: (store: Files) => Promise<unknown>][] = [
    ["small-write, a file", files.length, (store) => store.write(directories, files)],
    ["small-read, a file", files.length, (store) => store.read(paths)],
    ["tree-walk, an entry", files.length + directories.length, (store) => store.walk()],
    ["one small file written alone", 1, (store) => store.write([], [{ path: "alone", data: new Uint8Array(1024) }])],
    ["large-write, a MiB", payload.size / MiB, (store) => store.upload("large", payload)],
    ["large-read, a MiB", payload.size / MiB, async (store) => payload.expect(await store.download("large"))],
    ["random-write, a write", patches.length, (store) => store.patch("large", patches)],
  ];
  const count = async (side: Side): Promise<string[][]> => {
    await using store = await side.files();
    const cells: string[][] = [];
    for (const [, operations, run] of steps) {
      const before = await store.rows();
      await run(store);
      const { read, written } = await store.rows();
      cells.push([read - before.read, written - before.written].map((rows) => figure(rows / operations)));
    }
    return cells;
  };
  await using server = await startServer();
  const [berth, peer] = [await count(berthSide(server)), await count(baselineSide(server.url, { counted: true }))];
  const rows = steps.map(([name], at) => [name, ...(berth[at] ?? []), ...(peer[at] ?? [])]);
  return table([["Rows for", "Berth reads", "Berth writes", "Peer reads", "Peer writes"], ...rows]);
}
