import type { ObservedPointer, Point, ViewInfo } from "@berth/client";
import { type Command, InvalidArgumentError } from "commander";
import { parseDuration } from "../support/arguments.ts";
import { withBerth } from "../support/client.ts";
import { examples, print, printable } from "../support/output.ts";
import { type StrokeOptions, stroke } from "./pointer-stroke.ts";

interface Target {
  readonly scene: string | undefined;
  readonly view: string | undefined;
}

const MOST_STEPS = 10_000;
const TARGET_HELP = "a scene, or one view of it; either may be left out for the token's own";

function parseTarget(text: string): Target {
  const colon = text.includes(":") ? text.indexOf(":") : text.length;
  return { scene: text.slice(0, colon) || undefined, view: text.slice(colon + 1) || undefined };
}

function parsePoint(text: string): Point {
  const [x = Number.NaN, y = Number.NaN, ...more] = text.split(",").map((part) => Number(part.trim() || Number.NaN));
  if (Number.isFinite(x) && Number.isFinite(y) && more.length === 0) return [x, y];
  throw new InvalidArgumentError("Write a point as X,Y, such as 120,40.");
}

const wholeNumber =
  (most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Write a whole number from 1 to ${most}.`);
  };

const round = (numbers: readonly number[], between = ","): string =>
  numbers.map((number) => Number(number.toFixed(2))).join(between);

function formatTree(views: readonly ViewInfo[]): string {
  const depths = new Map<string | undefined, number>();
  const lines = views.map(({ name, parent, size, transform, clip, attached, zIndex, hitRegions }) => {
    const depth = (depths.get(parent) ?? -1) + 1;
    depths.set(name, depth);
    const [a, b, p, c, d, q, x, y] = transform;
    const isShift = a === 1 && d === 1 && [b, p, c, q].every((entry) => entry === 0);
    const notes = [
      name === "root" && size.every((length) => length === 0) ? "unbounded" : round(size, "x"),
      name !== "root" && (isShift ? `at ${round([x, y])}` : `transform ${round(transform)}`),
      name !== "root" && !clip && "no clip",
      zIndex !== 0 && `z ${zIndex}`,
      hitRegions && `hit regions ${hitRegions.length}`,
      !attached && "detached",
    ];
    return ["  ".repeat(depth) + printable(name), ...notes.filter(Boolean)].join("  ");
  });
  return lines.join("\n");
}

function formatPointer({ injector, deviceType, phase, position, view, pressedButtons }: ObservedPointer): string {
  const words = [
    printable(injector.name ?? `#${injector.id}`),
    deviceType.toLowerCase(),
    phase.padEnd(6),
    position && round(position),
    view !== undefined && `on ${printable(view)}`,
    pressedButtons && `buttons ${pressedButtons.join(",")}`,
  ];
  return words.filter(Boolean).join(" ").trimEnd();
}

export function registerPointer(program: Command): void {
  const pointer = program.command("pointer").description("look at a scene, and inject touch and mouse input");
  const subcommand = (name: string, description: string, target: string): Command =>
    pointer.command(name).description(description).argument(target, TARGET_HELP, parseTarget);
  const injecting = (name: string, description: string): Command =>
    subcommand(name, description, "<SCENE:view>")
      .option("--mouse", "use a mouse, not a finger")
      .option("--button <id>", "the mouse button: 1 primary, 2 secondary, 3 middle; implies --mouse", wholeNumber(255));
  const inject = (command: Command, { scene, view }: Target, from: Point, to: Point, options: StrokeOptions) =>
    withBerth(command, (berth) => stroke(berth.scene(scene), view, from, to, options));

  subcommand("tree", "print the views, bottom to top", "[SCENE:view]")
    .addHelpText("after", examples("berth pointer tree demo", "berth --json pointer tree demo:board"))
    .action((target: Target | undefined, _, command: Command) =>
      withBerth(command, async (berth) => {
        const views = await berth.scene(target?.scene).tree(target?.view);
        print(command, views, formatTree(views));
      }),
    );

  subcommand("watch", "print the pointers in a view as they move, without taking their input", "[SCENE:view]")
    .option("-n, --count <events>", "exit after this many", wholeNumber(Number.MAX_SAFE_INTEGER))
    .addHelpText("after", examples("berth pointer watch demo", "berth --json pointer watch demo:board -n 10"))
    .action((target: Target | undefined, { count = Infinity }: { count?: number }, command: Command) =>
      withBerth(command, async (berth) => {
        const pointers = await (await berth.scene(target?.scene).openView(target?.view)).pointers();
        process.stderr.write("watching\n");
        let seen = 0;
        for await (const event of pointers) {
          print(command, event, formatPointer(event));
          if (++seen >= count) break;
        }
      }),
    );

  injecting("tap", "press and release at a point of a view")
    .argument("<X,Y>", "in the view's coordinates", parsePoint)
    .addHelpText("after", examples("berth pointer tap demo:board 120,40", "berth pointer tap demo 10,10 --button 2"))
    .action((target: Target, at: Point, options: StrokeOptions, command: Command) =>
      inject(command, target, at, at, options),
    );

  injecting("drag", "press at one point of a view, move to another, and release")
    .argument("<FROM>", "X,Y in the view's coordinates", parsePoint)
    .argument("<TO>", "X,Y", parsePoint)
    .option("--steps <moves>", "how many moves on the way", wholeNumber(MOST_STEPS), 20)
    .option("--duration <time>", "how long the moves take, such as 0.5s", parseDuration, 0.3)
    .addHelpText("after", examples("berth pointer drag demo:board 20,20 300,180 --mouse"))
    .action((target: Target, from: Point, to: Point, options: StrokeOptions, command: Command) =>
      inject(command, target, from, to, options),
    );
}
