import type { WindowSize } from "@berth/protocol/terminal/device";
import { Sql, Wakeups } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Checkpoints } from "../store/checkpoints.ts";
import { after, type Entry } from "../store/log.ts";
import { PLAIN } from "../store/marks.ts";
import { cook } from "./discipline.ts";
import { State } from "./state.ts";
import { WAKE } from "./wake.ts";

const NOTHING = new Uint8Array();

/** Bytes that draw the screen from nothing, and the position from which the output goes on. */
export interface Picture {
  readonly data: Uint8Array;
  readonly size: WindowSize;
  readonly next: number;
}

/** The output: its scrollback, its size and the host's latest snapshot. */
export class Screen extends Context.Service<
  Screen,
  {
    /** Adds `source`'s next piece. The caller asks for the checkpoint. */
    print(client: number, source: number, data: Uint8Array): void;
    resize(size: WindowSize): void;
    setSnapshot(source: number, offset: number, size: WindowSize, data: Uint8Array): void;
    /** Where a viewer joins: the snapshot if the scrollback still reaches back to it, or else the oldest output. */
    picture(): Picture;
    /** Some of `source`'s bytes had left the scrollback, unstored, before a restart. All that came before them goes too. */
    cutBefore(source: number): void;
    /** Empties the scrollback. Viewers are redrawn. */
    clear(): void;
  }
>()("berth/pty/Screen") {
  static readonly layer: Layer.Layer<Screen, never, Sql | Wakeups | Checkpoints | State> = Layer.effect(
    Screen,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const wakeups = yield* Wakeups;
      const checkpoints = yield* Checkpoints;
      const state = yield* State;
      const { traffic } = checkpoints;

      const add = ({ data, source, offset, end, size }: Omit<Entry, "position" | "at">): void => {
        const { output } = traffic();
        output.push({ position: output.head, data, source, offset, end, at: Date.now(), size });
        traffic().trimOutput();
        wakeups.wake(WAKE.viewers);
        wakeups.wake(WAKE.io);
      };

      return Screen.of({
        print(client, source, data) {
          const { programs } = traffic();
          const offset = programs.of(source).accepted;
          programs.accept(source, offset + data.length);
          add({
            data: state.get().raw.includes(client) ? data : cook(data),
            source,
            offset,
            end: offset + data.length,
          });
        },
        resize(size) {
          const { width, height } = state.get().size;
          if (size.width !== width || size.height !== height) {
            add({ data: NOTHING, source: PLAIN, offset: 0, end: 0, size });
            checkpoints.now();
            state.change({ size });
          }
          state.raise("WINDOW_SIZE");
        },
        setSnapshot(source, offset, { width, height }, data) {
          const last = [...traffic().output.from(0)].findLast(
            (entry) => entry.source === source && entry.end === offset,
          );
          if (last === undefined) return;
          checkpoints.catchUp();
          sql.run("INSERT OR REPLACE INTO snapshot VALUES (1, ?, ?, ?, ?)", after(last), width, height, data);
        },
        picture() {
          const { output, oldestSize } = traffic();
          const query = "SELECT * FROM snapshot WHERE position >= ?";
          const row = sql.get<WindowSize & { position: number; data: Uint8Array }>(query, output.tail);
          if (row === undefined) return { data: NOTHING, size: oldestSize, next: output.tail };
          return { data: row.data, size: { width: row.width, height: row.height }, next: row.position };
        },
        cutBefore(source) {
          const last = [...traffic().output.from(0)].findLast((entry) => entry.source === source);
          traffic().trimOutput(Math.max(traffic().wokeAt, last ? after(last) : 0));
        },
        clear() {
          const { output } = traffic();
          sql.run("DELETE FROM snapshot");
          if (output.read(0, 1).data.length === 0) return;
          traffic().trimOutput(output.head);
          output.trim(++output.head);
          checkpoints.now();
        },
      });
    }),
  );
}
