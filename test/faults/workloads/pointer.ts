// Every stream that a receiver sees begin also ends, exactly once, and no sample arrives late or twice.
import type { Device, Sample } from "@berth/client";
import { check, hasStatus, type Trial, together, type Workload } from "../trial.ts";

/** The view is this wide, and each sample lies further to the right than the one before. */
const WIDTH = 8_000_000;

class Receiver {
  readonly open = new Set<number>();
  readonly #ended = new Set<number>();
  readonly #mayReenter: boolean;
  #latest = 0;
  #x = 0;
  /** How many have ended. */
  streams = 0;

  /** A mouse whose receiver lost events is taken out of the view, and enters again with its next move. */
  constructor(mayReenter: boolean) {
    this.#mayReenter = mayReenter;
  }

  take(stream: number, part: "first" | "middle" | "last", x: number | undefined): void {
    const isReentry = this.#mayReenter && stream === this.#latest;
    check(!this.#ended.has(stream) || isReentry, `stream ${stream} went on after its end`);
    check(this.open.has(stream) === (part !== "first"), `stream ${stream} began twice, or never`);
    check(x === undefined || x > this.#x, `the sample at ${x} came after that at ${this.#x}`);
    this.#x = x ?? this.#x;
    if (part === "first") this.#latest = stream;
    if (part !== "last") {
      this.open.add(stream);
      return;
    }
    this.open.delete(stream);
    this.#ended.add(stream);
    this.streams++;
  }
}

async function strokes(trial: Trial, deviceType: "TOUCH" | "MOUSE"): Promise<Workload> {
  const [page, remote] = [trial.client().scene(trial.id), trial.client().scene(trial.id)];
  const [random, receiver] = [trial.random(deviceType), new Receiver(deviceType === "MOUSE")];
  const view = await page.createView({ name: deviceType, size: [WIDTH, 10] });

  const [touches, mice] = await Promise.all([view.touch(), view.mouse()]);
  void trial.background("the touch receiver", async () => {
    for await (const { streamId, pointerSample, position } of touches) {
      const phase = pointerSample?.phase;
      if (phase)
        receiver.take(streamId, phase === "ADD" ? "first" : phase === "CHANGE" ? "middle" : "last", position?.[0]);
    }
  });
  void trial.background("the mouse receiver", async () => {
    for await (const { streamId, streamInfo, position } of mice) {
      const part = streamInfo === undefined ? "middle" : streamInfo.status === "ENTERED" ? "first" : "last";
      receiver.take(streamId, part, position?.[0]);
    }
  });

  const register = (): Promise<Device> => remote.register({ deviceType, target: deviceType });
  let device: Device | undefined = await register();
  let x = 0;
  const sample = (phase: Sample["phase"]): Sample => ({ phase, position: [++x, 5] });

  const stroke = async (): Promise<boolean> => {
    try {
      if (device === undefined || device.error !== undefined) device = await register();
      await device.inject(sample("ADD"));
      for (let moves = random.between(0, 6); moves > 0; moves--) {
        await trial.rest(random.between(0, 15));
        if (random.chance(0.5)) device.send(sample("CHANGE"));
        else await device.inject(sample("CHANGE"));
      }
      // Now and then the injector leaves with its finger down.
      await (random.chance(0.1) ? device.close() : device.inject(sample("REMOVE")));
      return true;
    } catch (error) {
      // A lost socket cancels the stream, and a restart or a lapse closes the Device.
      if (!hasStatus(error, "CANCELED", "BAD_STATE", "PEER_CLOSED")) throw error;
      trial.refusals.add("interrupted stroke");
      return false;
    }
  };

  return {
    steps: [stroke],
    async verify() {
      // The injector and the sources are still open, so it is not their closing that ends the streams.
      await trial.eventually(
        () => receiver.open.size === 0,
        () => `${receiver.open.size} ${deviceType} streams were left open, and ${receiver.streams} ended`,
      );
      // The receiver may not have noticed the last cut yet, and input that is sent to a lost socket is gone.
      await page.tree();
      const before = receiver.streams;
      await trial.eventually(stroke, () => "no stroke goes through after the faults");
      await trial.eventually(
        () => receiver.streams > before && receiver.open.size === 0,
        () => `the ${deviceType} receiver hears nothing after the faults`,
      );
    },
  };
}

export async function pointer(trial: Trial): Promise<Workload> {
  return together([await strokes(trial, "TOUCH"), await strokes(trial, "MOUSE")]);
}
