import assert from "node:assert/strict";
import { KiB, MiB } from "@berth/protocol/limits";
import { Payload } from "../payload.ts";
import { type End, VIEW_SIZE } from "../side.ts";
import { latency, scaled, timed, type Workload } from "../workload.ts";

/** The most that one read of a pseudo-terminal gives. */
const WRITE_BYTES = 64 * KiB;

/** A key goes to the program, which writes it back. The turn ends when every viewer has it. */
export const echo = (viewerCount: number, keys: number): Workload => ({
  units: { "pty-echo": "ms" },
  rounds: 9,
  async run(side, scale) {
    await using session = await side.terminal(viewerCount);
    const { program, viewers } = session;
    const time = await latency(scaled(keys, scale), async (index) => {
      const key = 97 + (index % 26);
      void viewers[0].write(Uint8Array.of(key));
      void program.write(await program.read());
      for (const viewer of viewers) {
        const shown = await viewer.read();
        assert(shown.length === 1 && shown[0] === key, "a viewer was shown the wrong key");
      }
    });
    return { "pty-echo": time };
  },
});

async function* outputOf(viewer: End, size: number): AsyncGenerator<Uint8Array> {
  for (let left = size; left > 0; ) {
    const data = await viewer.read();
    left -= data.length;
    yield data;
  }
}

/** The program writes as fast as it may, until every viewer has every byte. */
export const output = (viewerCount: number, bytes: number): Workload => ({
  units: { "pty-throughput": "MiB/s" },
  rounds: 5,
  async run(side, scale) {
    const payload = new Payload(scaled(bytes, scale));
    await using session = await side.terminal(viewerCount);
    const print = async (): Promise<void> => {
      for (const part of payload.parts()) {
        for (let at = 0; at < part.length; at += WRITE_BYTES)
          await session.program.write(part.subarray(at, at + WRITE_BYTES));
      }
    };
    const see = (viewer: End): Promise<void> => payload.expect(outputOf(viewer, payload.size));
    const [seconds] = await timed(() => Promise.all([print(), ...session.viewers.map(see)]));
    return { "pty-throughput": payload.size / MiB / seconds };
  },
});

export const pointerMoves: Workload = {
  units: { "pointer-latency": "ms" },
  rounds: 9,
  async run(side, scale) {
    await using pointer = await side.pointer(scaled(1000, scale));
    const time = await latency(scaled(2000, scale), async (index) => {
      const [x, y] = [2 + (index % (VIEW_SIZE - 4)), 2.5];
      pointer.move([x, y]);
      const seen = await pointer.next();
      assert(seen[0] === x && seen[1] === y, "the pointer arrived at the wrong place");
    });
    return { "pointer-latency": time };
  },
};
