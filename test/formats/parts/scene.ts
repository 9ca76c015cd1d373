import assert from "node:assert/strict";
import { type AnyEvent, at, gist, sample, TOUCH } from "../../contract/scene/support.ts";
import { ask, frame, type Part, resourceOf, resultsOf } from "../part.ts";

const WINDOW = { name: "window", parent: "root", size: [400, 300], transform: at(10, 20), zIndex: 2, clip: true };
const BUTTON = { name: "button", parent: "window", size: [40, 20], transform: at(5, 5, 2) };
const [OUTER, INNER, SOURCE, DEVICE, NEW_DEVICE] = [1, 2, 3, 4, 5];
const ANSWER = { responses: [{ responseType: "YES" }] };

const gistsOf = (batch: unknown): string[] => (batch as { events: AnyEvent[] }).events.map(gist);

export const scene: Part<null> = {
  async make(api) {
    const socket = await (await resourceOf(api, "scene")).socket();
    const opening = frame(
      1,
      [0, "CreateView", WINDOW, OUTER],
      [0, "CreateView", BUTTON, INNER],
      [INNER, "GetTouchSource", {}, SOURCE],
      [0, "Register", { config: TOUCH }, DEVICE],
    );
    await ask(socket, opening);
    // A finger is down.
    await ask(socket, frame(2, [DEVICE, "Inject", { events: [sample("ADD", 20, 30)] }]));
    await ask(socket, frame(3, [SOURCE, "Watch", { responses: [] }]));
    return null;
  },

  async check(api) {
    const owner = await resourceOf(api, "scene");
    await using client = owner.sdk().scene();
    assert.partialDeepStrictEqual(await client.tree(), [{ name: "root" }, WINDOW, BUTTON]);
    assert.deepEqual(gistsOf(resultsOf(await owner.rpc(frame(4, [SOURCE, "Watch", ANSWER])))[0]), ["CANCEL"]);
    const tapping = frame(
      5,
      [0, "Register", { config: TOUCH }, NEW_DEVICE],
      [NEW_DEVICE, "Inject", { events: [sample("ADD", 20, 30)] }],
      [SOURCE, "Watch", ANSWER],
    );
    assert.deepEqual(gistsOf(resultsOf(await owner.rpc(tapping))[2]), ["ADD GRANTED"]);
  },
};
