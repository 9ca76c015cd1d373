import type { Answer } from "@berth/protocol/frame";
import type { RawCall } from "../contract/scene/support.ts";

export const times = <A>(count: number, make: (index: number) => A): A[] =>
  Array.from({ length: count }, (_, index) => make(index));

export const bytes = (count: number): string => Buffer.alloc(count, "x").toString("base64");

export function openFile(as: number, path = "f"): RawCall {
  const flags = ["PROTOCOL_FILE", "FLAG_MAYBE_CREATE", "PERM_READ_BYTES", "PERM_WRITE_BYTES"];
  return [0, "Open", { path, flags }, as];
}

/** It waits for as long as the file is empty. */
export const hang = (on: number, signals = 1): RawCall => [
  on,
  "WaitSignals",
  { signals: times(signals, () => "READABLE") },
];

/** `ok`, `pending` or the status, for each reply in the answers. */
export function statuses(...answers: Answer[]): string[] {
  return answers
    .flatMap(({ replies }) => replies)
    .map((reply) => ("error" in reply ? reply.error.status : "ok" in reply ? "ok" : "pending"));
}

/** A request body that sends `first`, and then nothing until `end` is called. */
export function slowBody(first: Uint8Array): {
  body: ReadableStream;
  duplex: "half";
  isStalled(): boolean;
  end(): void;
} {
  let [isStalled, end] = [false, (): void => {}];
  const source: UnderlyingDefaultSource = {
    start(controller) {
      controller.enqueue(first);
      end = () => controller.close();
    },
    pull() {
      isStalled = true;
    },
  };
  return { body: new ReadableStream(source, { highWaterMark: 0 }), duplex: "half", isStalled: () => isStalled, end };
}
