import { MiB } from "@berth/protocol/limits";
import { Server } from "../../support/server.ts";
import { freePort } from "../../support/wait.ts";
import type { Sizing } from "../compare.ts";
import { Payload } from "../payload.ts";
import { figure, table } from "../report.ts";
import { berthSide } from "../sides/berth.ts";
import { scaled } from "../workload.ts";
import { Isolate } from "./isolate.ts";

/** The blob Worker's peaks while one blob goes in and comes out, on a new server. */
async function peaks(mebibytes: number, collect: boolean): Promise<number[]> {
  const port = await freePort();
  const env = { TEST_INSPECTOR_PORT: String(port) };
  await using server = await Server.start("workerd", { workers: ["gateway", "blob"], env });
  using isolate = await Isolate.attach(port, "core:user:berth-blob");
  await using store = await berthSide(server).blobs();
  const payload = new Payload(mebibytes * MiB);
  const putting = store.put(payload);
  const put = await isolate.peakDuring(putting, collect);
  return [put, await isolate.peakDuring(payload.expect(await store.get(await putting)), collect)];
}

/** What counts against an isolate's 128 MB, for a blob and for one of ten times the size. */
export async function blobMemory({ scale }: Sizing): Promise<string> {
  const rows = [["Blob, MiB", "Live MiB, in", "Live MiB, out", "With garbage, in", "With garbage, out"]];
  for (const size of [scaled(200, scale), scaled(2048, scale)]) {
    const figures = [...(await peaks(size, true)), ...(await peaks(size, false))];
    rows.push([String(size), ...figures.map(figure)]);
  }
  return table(rows);
}
