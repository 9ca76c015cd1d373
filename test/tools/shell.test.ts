import { createBash } from "@berth/client/just-bash";
import { spawn } from "@lydell/node-pty";
import { expect, it, onTestFinished } from "vitest";
import { BERTH, berth } from "../support/cli.ts";
import { useServer } from "./server.ts";

const fresh = useServer();

async function shell() {
  const found = await fresh();
  const bash = createBash(found.volume);
  const sh = async (script: string) => {
    const { stdout, stderr, exitCode } = await bash.exec(script);
    expect({ script, stderr, exitCode }).toEqual({ script, stderr: "", exitCode: 0 });
    return stdout;
  };
  return { ...found, bash, sh };
}

it("runs pipelines, globs, redirects, find, grep -r and sed -i, and another client sees the changes", async () => {
  const { sh, other } = await shell();
  await other.writeFile("src/lib/é b.ts", "// TODO café\n", { parents: true });
  await sh(
    "printf 'pear\\napple\\npear\\n' > fruit.txt; echo fig >> fruit.txt; echo TODO > src/a.ts; ls no 2>/dev/null || :",
  );
  await sh("sort < fruit.txt | uniq | tr a-z A-Z > sorted.txt");
  expect(await other.readFile("sorted.txt", "utf8")).toBe("APPLE\nFIG\nPEAR\n");
  expect(await sh("echo *.txt src/*/*.ts; ls src/*.ts")).toBe("fruit.txt sorted.txt src/lib/é b.ts\nsrc/a.ts\n");
  expect(await sh("find . -name '*.ts' -type f | sort")).toBe("./src/a.ts\n./src/lib/é b.ts\n");
  expect(await sh("grep -r TODO src | sort")).toBe("src/a.ts:TODO\nsrc/lib/é b.ts:// TODO café\n");
  await sh("sed -i s/TODO/DONE/ src/lib/*.ts");
  expect(await other.readFile("src/lib/é b.ts", "utf8")).toBe("// DONE café\n");
  expect((await other.readdir()).map(({ name }) => name)).toEqual(["fruit.txt", "sorted.txt", "src"]);
});

it("copies, moves, links and removes, and keeps bytes as they are", async () => {
  const { sh, bash, other } = await shell();
  const bytes = Buffer.alloc(700_000, Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)));
  await other.writeFile("d/bin", bytes, { parents: true });
  await sh("cp -r d e; cat e/bin > e/piped; mv e f; ln -s piped f/link; ln f/bin f/hard; chmod 700 f/bin; rm -r d");
  await sh(
    "cp f/link g; cp g /tmp/t; mv /tmp/t f/back; mkdir -p x/y; rmdir x/y; touch x/new; tar cf a.tar x; rm -r x; tar xf a.tar",
  );
  for (const path of ["f/link", "f/back"]) expect(bytes.equals(await other.readFile(path))).toBe(true);
  expect(await other.stat("f/hard")).toMatchObject({ mode: 0o700, linkCount: 2 });
  expect([await other.exists("d"), await other.exists("x/new")]).toEqual([false, true]);
  expect(await bash.exec("cat d/bin")).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("No such file") });
  expect(await bash.exec("rm f")).toMatchObject({ exitCode: 1 });
});

it("goes on after a lost connection, and moves files across a mount", async () => {
  const { sh, volume, resource } = await shell();
  const inner = await fresh();
  await sh("mkdir d; echo one > d/f");
  await volume.mount("m", { token: inner.resource.token });
  await resource.evict("close");
  await sh("echo two >> d/f; mv d m/d");
  expect(await inner.volume.readFile("d/f", "utf8")).toBe("one\ntwo\n");
});

it("changes nothing with a read-only token", async () => {
  const { resource, volume } = await fresh();
  await volume.writeFile("f", "kept");
  await using reader = (await resource.as({ rights: ["r"] })).sdk();
  const bash = createBash(reader.volume());
  for (const script of ["rm f", "echo x > f"]) {
    const { stderr } = await bash.exec(script).catch((error) => ({ stderr: error.message }));
    expect(stderr).toMatch(/permission denied/i);
  }
  expect(await volume.readFile("f", "utf8")).toBe("kept");
});

it("berth sh runs a script from -c or standard input", async () => {
  const { resource, volume, env } = await fresh();
  await volume.mkdir("d");
  const script = "cat > f; pwd; cat f; echo é >&2; exit 3";
  expect(await berth(["sh", `${resource.name}:d`, "--stdin", "-c", script], { env, input: "naïve\n" })).toEqual({
    code: 3,
    stdout: "/volume/d\nnaïve\n",
    stderr: "é\n",
  });
  const piped = await berth(["sh", resource.name, "--json"], { env, input: "cat d/f\n" });
  expect(JSON.parse(piped.stdout)).toEqual({ stdout: "naïve\n", stderr: "", exitCode: 0 });
});

it("berth sh says in one line that just-bash is not installed", async () => {
  const hook = `import { registerHooks } from "node:module";
    registerHooks({ resolve: (name, context, next) => next(name, name === "just-bash" ? { ...context, parentURL: "file:///" } : context) });`;
  const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(hook)}` };
  const { code, stderr } = await berth(["sh", "demo", "-c", "ls"], { env });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^berth: .*npm install just-bash.*\n$/)]);
});

it("berth sh keeps the directory, variables and status between a terminal's lines", async () => {
  const { resource, volume, env } = await fresh();
  const terminal = spawn(BERTH[0], [BERTH[1], "sh", resource.name], { env, cols: 200 });
  onTestFinished(() => terminal.kill());
  let screen = "";
  terminal.onData((data) => {
    screen += data;
  });
  const exited = new Promise((resolve) => terminal.onExit(({ exitCode }) => resolve(exitCode)));
  const type = async (keys: string, awaited: string | RegExp) => {
    screen = "";
    terminal.write(keys);
    await expect.poll(() => screen, { timeout: 90_000 }).toMatch(awaited);
  };
  await type("", ":/volume$ ");
  await type("mkdir d; cd d; word=hello; false\r", ":/volume/d$ ");
  await type("for n in $? 2; do\r", "> ");
  await type('echo "$word $n" >> f; done\r', ":/volume/d$ ");
  await type("cat >> f <<END\rlast\rEND\r", ":/volume/d$ ");
  await type("rm f\x03", /\^C.*:\/volume\/d\$ /s);
  await type("sleep 1000\r", /1000.*\n/s);
  await type("\x03", ":/volume/d$ ");
  terminal.write("exit\r");
  expect(await exited).toBe(130);
  expect(await volume.readFile("d/f", "utf8")).toBe("hello 1\nhello 2\nlast\n");
});
