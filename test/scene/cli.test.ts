import { expect, it } from "vitest";
import { berth, startBerth } from "../support/cli.ts";
import { PAUSABLE, Server } from "../support/server.ts";
import { until } from "../support/wait.ts";

it("berth pointer shows the tree, taps, drags and watches", async () => {
  await using server = await Server.start("workerd", { ...PAUSABLE, workers: ["pointer"] });
  const resource = await server.paused("scene");
  const { name } = resource;
  const env = { BERTH_URL: server.url, BERTH_TOKEN: await server.mint({ sub: "Ada" }) };
  const pointer = (...args) => berth(["pointer", ...args], { env });
  await using sdk = resource.sdk();
  const scene = sdk.scene();
  await scene.createView({ name: "board", size: [400, 300], transform: [2, 0, 0, 0, 2, 0, 0, 0, 1] });
  await scene.createView({
    name: "o\u001bk",
    parent: "board",
    size: [50, 20],
    transform: [1, 0, 0, 0, 1, 0, 10, 10, 1],
  });

  const watch = startBerth(["pointer", "watch", name, "-n", "8"], { env });
  const [tree, missing, typo] = await Promise.all([
    pointer("tree", name),
    pointer("tap", `${name}:nobody`, "1,1"),
    pointer("tap", name, "1;1"),
    until("it watches", () => watch.output.stderr.includes("watching")),
  ]);
  expect(tree.stdout.split("\n")).toEqual([
    "root  unbounded",
    "  board  400x300  transform 2,0,0,0,2,0,0,0,1",
    "    o\\u{1b}k  50x20  at 10,10",
    "",
  ]);
  expect(missing).toMatchObject({ code: 1, stderr: expect.stringMatching(/the scene has no view "nobody"/) });
  expect(typo).toMatchObject({ code: 2, stderr: expect.stringMatching(/X,Y/) });

  expect(await pointer("tap", `${name}:board`, "15,15")).toMatchObject({ code: 0 });
  expect(await pointer("drag", `${name}:board`, "100,100", "200,100", "--mouse", "--steps", "2")).toMatchObject({
    code: 0,
  });
  expect((await watch.done).stdout.split("\n")).toEqual([
    "Ada touch ADD    30,30 on o\\u{1b}k",
    "Ada touch REMOVE 30,30 on o\\u{1b}k",
    "Ada mouse ADD    200,200 on board",
    "Ada mouse CHANGE 200,200 on board buttons 1",
    "Ada mouse CHANGE 300,200 on board buttons 1",
    "Ada mouse CHANGE 400,200 on board buttons 1",
    "Ada mouse CHANGE 400,200 on board",
    "Ada mouse REMOVE 400,200 on board",
    "",
  ]);
});
