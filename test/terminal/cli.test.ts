import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, expect, it } from "vitest";
import { berth, startBerth } from "../support/cli.ts";
import { PAUSED } from "../support/paused-clock.ts";
import { PAUSABLE, Server } from "../support/server.ts";
import { until } from "../support/wait.ts";
import { LocalTerminal } from "./local-terminal.ts";
import { numbers } from "./streams.ts";

const BASH = ["--", "env", "PS1=$ ", "bash", "--norc", "--noprofile"];
let server: Server;
let env: Record<string, string>;

beforeAll(async () => {
  server = await Server.start("workerd", { ...PAUSABLE, workers: ["gateway", "pty"] });
  env = { BERTH_URL: server.url, BERTH_TOKEN: await server.mint(), SHELL: "/bin/sh" };
});
afterAll(() => server.stop());

const term = (...args) => berth(["term", ...args], { env });

/** A headless `berth term share`. Its clock is paused, so that a viewer which is slow is never passed over. */
async function share(...args) {
  const name = PAUSED + randomUUID();
  const cli = startBerth(["--json", "term", "share", name, ...args], { env });
  const links = await until("the links are printed", () => cli.output.stderr || JSON.parse(cli.output.stdout));
  expect(cli.output.stderr).toBe("");
  return { ...cli, ...links, name, [Symbol.dispose]: () => cli.child.kill() };
}

it("shares bash: a command, a resize, ^C, a watcher, and the exit code", async () => {
  using host = await share(...BASH);
  using typist = new LocalTerminal(["term", "attach", host.type], {}, 90, 30);
  using watcher = new LocalTerminal(["term", "attach", host.watch], {}, 120, 40);
  await typist.shows(/^\$/);
  await watcher.shows(/^\$/);
  watcher.type("echo intruder\r");
  typist.type('echo $((6*7)) "[$BERTH_TOKEN]"; stty size\r');
  await watcher.shows(/^42 \[\]\n30 90$/m);
  typist.resize(100, 25);
  typist.type('until [ "$(stty size)" = "25 100" ]; do :; done; stty size\r');
  await typist.shows(/^25 100$/m);

  typist.type("sh -c 'echo asleep; exec sleep 999'\r");
  await typist.shows(/^asleep$/m);
  typist.type("\x03echo status $?\r");
  await typist.shows(/status 130$/m);
  expect(typist.screen).not.toMatch(/intruder/);

  // Two emulators and the host's mirror see this query, and one answer must come.
  typist.type(`${String.raw`printf '\e[c'; read -sd c; read -st 0.3 -d c; echo "second answer: $?"`}\r`);
  await typist.shows(/second answer: 142$/m);

  typist.type("yes\r");
  await typist.shows(/^y\ny$/m);
  typist.type("\x03");
  await typist.shows(/^\$\s*$/m);
  typist.type("exit 7\r");
  for (const viewer of [typist, watcher]) await viewer.shows(/left 7 restored/);
  expect(await host.done).toMatchObject({ code: 7, stderr: "" });
});

it("shows a late joiner vim, drawn before more output than the scrollback holds, and restores its terminal", async () => {
  using host = await share(...BASH);
  using early = new LocalTerminal(["term", "attach", host.name], env);
  await early.shows(/^\$/);
  // The background job writes only padding, so nothing but a snapshot can draw the screen again.
  const padding = "until [ -e $f ]; do sleep 0.1; done; rm $f; head -c 1500000 /dev/zero";
  early.type(`f=$(mktemp -u); export f; (${padding}; printf '\\e7\\e[9Hpadded\\e8') & vim.tiny -u NONE -n -N\r`);
  await early.shows(/^~$/m);
  early.type("ifirst liné\rsecond\x1b:w $f\r");
  await early.shows(/padded/);
  await using sdk = (await server.fresh("terminal", host.name)).sdk();
  await until("the host has sent a snapshot", async () => {
    for await (const event of sdk.terminal().view()) return event.data.length > 0;
  });
  using late = new LocalTerminal(["term", "attach", host.name], env);
  await expect.poll(() => [late.screen, early.screen]).toSatisfy(([one, other]) => one === other);
  expect(late.screen).toMatch(/^first liné\nsecond\n~/);
  expect(late.xterm.buffer.active.type).toBe("alternate");
  late.type("A!");
  await early.shows(/^second!$/m);
  late.type("\x1d");
  await late.shows(/detached\nleft 0 restored/);
  expect(late.xterm.buffer.active.type).toBe("normal");

  expect((await term("hangup", host.name)).code).toBe(0);
  await early.shows(/hung up\nleft 1 restored/);
  expect((await host.done).stderr).toMatch(/hung up/);
});

it("delivers seq 1 200000 whole across a server kill, and keys typed while it is down", async () => {
  const script = 'stty -echo; echo ready; read go; seq 1 200000; read word; echo "got $word"; exit 3';
  using host = await share("--", "bash", "-c", script);
  const viewer = startBerth(["term", "attach", host.type]);
  await until("it is ready", () => viewer.output.stdout.includes("ready"));
  const killed = new Promise((resolve) => viewer.child.stdout.once("data", () => resolve(server.kill())));
  viewer.child.stdin.write("go\n");
  await killed;
  expect(viewer.output.stdout).not.toMatch(/200000/);
  viewer.child.stdin.end("through\n");
  await server.restart();
  const { code, stdout, stderr } = await viewer.done;
  expect([code, stderr]).toEqual([3, ""]);
  expect(stdout === `ready\r\n${numbers(200_000)}got through\r\n`).toBe(true);
  expect((await host.done).code).toBe(3);
});

it("runs several programs in the host's own terminal, and switches between them", async () => {
  const name = randomUUID();
  using host = new LocalTerminal(["term", "share", name, "--also", "echo second; read x", ...BASH], env);
  await host.shows(/^\$/m);
  host.type("echo first $((1+1))\r");
  using guest = new LocalTerminal(
    ["term", "attach", (await term("invite", name, "--type")).stdout.trim(), "--name", "Ann"],
    {},
  );
  await guest.shows(/^first 2$/m);
  host.type("\x1d");
  for (const each of [host, guest]) await each.shows(/^second\n+$/);
  expect((await term("switch", name, "0")).code).toBe(0);
  await guest.shows(/^first 2$/m);

  expect((await term("mute", name, "Ann")).code).toBe(0);
  expect((await term("who", name)).stdout).toMatch(/^\w+ {2}host\n\w+ {2}typist +muted +Ann\n$/);
  expect((await term("share", name)).stderr).toMatch(/already shared/);
  host.type("exit 4\r");
  await guest.shows(/^second\n+$/);
  host.type("\r");
  for (const each of [host, guest]) await each.shows(/left 4 restored/);
  expect((await term("export", name)).stdout).toMatch(/^\{"version":2,"width":80,"height":24,.*first 2/s);
});

it("restores the local terminal after a signal, and hangs the program up when the host gets one", async () => {
  using host = await share(...BASH);
  using viewer = new LocalTerminal(["term", "attach", host.watch], {});
  await viewer.shows(/^\$/);
  const attached = Number(execFileSync("pgrep", ["-P", String(viewer.pty.pid)], { encoding: "utf8" }));
  expect(attached).toBeGreaterThan(1);
  process.kill(attached, "SIGTERM");
  await viewer.shows(/left 143 restored/);
  host.child.kill("SIGTERM");
  expect((await host.done).code).toBe(129);
});

it("names the cause when there is nothing to run or to join", async () => {
  expect((await term("share", "x", "--", "no-such-command")).stderr).toMatch(/no such command/);
  expect(await term("attach", `${server.url}/#nothing`)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/no token/),
  });
});
