import { MiB } from "@berth/protocol/limits";
import { Payload } from "../payload.ts";
import { scaled, timed, type Workload } from "../workload.ts";

export const blobIngest: Workload = {
  units: { "blob-ingest": "MiB/s" },
  rounds: 3,
  async run(side, scale) {
    const payload = new Payload(scaled(256, scale) * MiB);
    await using store = await side.blobs();
    const [putting, name] = await timed(() => store.put(payload));
    const [getting] = await timed(async () => payload.expect(await store.get(name)));
    return { "blob-ingest": payload.size / MiB / putting, "blob-read": payload.size / MiB / getting };
  },
};
