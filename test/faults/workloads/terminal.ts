// Each sender's bytes arrive once and in order: the keys at the program, and its output at every viewer.
import type { Terminal } from "@berth/client";
import { check, type Trial, type Workload } from "../trial.ts";

const textOf = (data: Uint8Array): string => Buffer.from(data).toString("latin1");

/** Each typist has keys of their own, so that what arrives can be told apart. */
const KEYBOARDS = ["abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"];

/** What a sender has written, and how much of it one reader has had. */
class Transcript {
  unread = "";

  read(text: string, broken: string): void {
    check(this.unread.startsWith(text), `${broken}: ${JSON.stringify([text.slice(0, 40), this.unread.slice(0, 40)])}`);
    this.unread = this.unread.slice(text.length);
  }
}

async function watch(trial: Trial, terminal: Terminal): Promise<Transcript> {
  const transcript = new Transcript();
  const events = terminal.view().values();
  await events.next();
  void trial.background("a viewer", async () => {
    for await (const event of events) {
      if (event.type === "output") transcript.read(textOf(event.data), "output came out of order");
      if (event.type !== "redraw") continue;
      // Only a viewer that has fallen out of the scrollback starts again, and it is told so.
      check(event.gap, "it was redrawn with no gap");
      trial.refusals.add("gap in a terminal's output");
      transcript.unread = transcript.unread.slice(Math.max(0, transcript.unread.indexOf(textOf(event.data))));
      transcript.read(textOf(event.data), "a redraw is not part of the output");
    }
  });
  return transcript;
}

export async function terminal(trial: Trial): Promise<Workload> {
  const join = (): Terminal => trial.client().terminal(trial.id);
  const program = await join().openProgram({ raw: true });
  const viewers = [await watch(trial, join()), await watch(trial, join())];
  const typists = KEYBOARDS.map((keys) => ({ keys, terminal: join(), typed: new Transcript() }));
  await Promise.all(typists.map(({ terminal }) => terminal.status()));

  void trial.background("the program", async () => {
    for await (const data of program.input) {
      const arrived = [...textOf(data)];
      for (const { keys, typed } of typists)
        typed.read(arrived.filter((key) => keys.includes(key)).join(""), "keys came out of order");
    }
  });

  const typing = typists.map(({ keys, terminal, typed }) => {
    const random = trial.random(keys);
    return async (): Promise<void> => {
      const text = Array.from({ length: random.between(1, 20) }, () => random.pick([...keys])).join("");
      typed.unread += text;
      await terminal.write(text);
      if (random.chance(0.1)) await terminal.flush();
      // A write only queues, so it is the arrival that counts as progress.
      await trial.eventually(
        () => typed.unread === "",
        () => "keys never reached the program",
      );
    };
  });

  const random = trial.random("output");
  let [lines, latest] = [0, ""];
  const print = async (): Promise<void> => {
    for (let writes = random.between(1, 5); writes > 0; writes--) {
      const length = random.chance(0.02) ? 10_000 : random.between(1, 30);
      const text = Array.from({ length }, () => `${++lines}\n`).join("");
      for (const viewer of viewers) viewer.unread += text;
      latest = (latest + text).slice(-20_000);
      await program.write(text);
    }
    await trial.eventually(
      () => viewers.some(({ unread }) => unread === ""),
      () => "output reached no viewer",
    );
  };

  return {
    steps: [print, ...typing],
    async verify() {
      await program.exit(0);
      await trial.eventually(
        () => viewers.every(({ unread }) => unread === ""),
        () => "a viewer never got the last output",
      );
      let scrollback = "";
      for await (const event of join().view()) if ("data" in event) scrollback += textOf(event.data);
      check(scrollback.endsWith(latest), "the scrollback does not end with the last output");
      const numbers = scrollback.split("\n").slice(1, -1).map(Number);
      const isInOrder = numbers.every((number, index) => number === lines - numbers.length + 1 + index);
      check(isInOrder, "the scrollback has lost or doubled a line");
    },
  };
}
