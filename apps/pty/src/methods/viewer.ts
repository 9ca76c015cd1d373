import { type Chunk, type Handle, implement, Waiting } from "@berth/runtime";
import { Effect } from "effect";
import { Checkpoints } from "../store/checkpoints.ts";
import { after } from "../store/log.ts";
import { ViewerKind } from "../terminal/kinds.ts";
import { Pace } from "../terminal/pace.ts";
import { Screen } from "../terminal/screen.ts";
import { State } from "../terminal/state.ts";
import { WAKE } from "../terminal/wake.ts";
import { pieceOf } from "./device.ts";

/** The output as a stream. */
export const viewerMethods = Effect.gen(function* () {
  const { traffic } = yield* Checkpoints;
  const state = yield* State;
  const screen = yield* Screen;
  const pace = yield* Pace;

  const chunkAt = (handle: Handle<null>, position: number): Chunk | Waiting => {
    const { output } = traffic();
    if (position < output.tail || position > output.head) {
      const picture = screen.picture();
      return { event: ViewerKind.event(handle, "OnRedraw", picture), next: picture.next };
    }
    const entry = output.at(position);
    if (entry === undefined) {
      const { exit } = state.get();
      return exit
        ? { event: ViewerKind.event(handle, "OnExit", exit), next: position, last: true }
        : new Waiting(WAKE.viewers);
    }
    const next = after(entry);
    const event = entry.size
      ? ViewerKind.event(handle, "OnResize", { size: entry.size, next })
      : ViewerKind.event(handle, "OnOutput", pieceOf(entry, position));
    return { event, next };
  };

  return implement(ViewerKind, {}, (handle, position) => {
    const chunk = chunkAt(handle, position);
    pace.moved(handle, chunk instanceof Waiting ? position : chunk.next);
    return Effect.succeed(chunk);
  });
});
