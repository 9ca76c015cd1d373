import { writeFile } from "node:fs/promises";
import type { Person, Terminal } from "@berth/client";
import type { Right } from "@berth/protocol/rights";
import { type Command, InvalidArgumentError, Option } from "commander";
import { parseDuration } from "../support/arguments.ts";
import { report } from "../support/errors.ts";
import { formatFields } from "../support/listing.ts";
import { examples, print, printable, wantsJson } from "../support/output.ts";
import { type AttachOptions, attach } from "../term/attach.ts";
import { keyName, parseControlKey } from "../term/local.ts";
import { stayAt, type Target, withTerminal } from "../term/target.ts";

const TARGET = ["<NAME>", "a terminal's name, or a link to it"] as const;
const WATCH: Right[] = ["READ_BYTES"];
const TYPE: Right[] = ["READ_BYTES", "WRITE_BYTES"];

const keyOption = (flags: string, description: string): Option =>
  new Option(flags, description).argParser(parseControlKey).default(parseControlKey("ctrl-]"), "ctrl-]");
const ttlOption = (): Option =>
  new Option("--ttl <time>", "how long what is handed out works")
    .argParser(parseDuration)
    .default(parseDuration("1d"), "1d");

async function link(
  { berth, url, res }: Target,
  rights: Right[],
  request: { ttl: number; sub?: string },
): Promise<string> {
  const { token } = await berth.capabilities.derive({ res, rights, ttl: request.ttl, sub: request.sub });
  return `${url.replace(/\/+$/, "")}/#token=${token}`;
}

function registerShare(term: Command): void {
  term
    .command("share")
    .description("run a command, or your shell, in a shared terminal, and print links to it")
    .argument(...TARGET)
    .argument("[COMMAND...]", "after --")
    .option(
      "--also <command>",
      "run this shell command as a further program; may be repeated",
      (line: string, lines: string[] = []) => [...lines, line],
    )
    .addOption(keyOption("--switch-key <key>", "shows the next program"))
    .addOption(ttlOption())
    .addHelpText(
      "after",
      examples("berth term share demo", "berth term share build -- make test", "berth term share work --also top"),
    )
    .action(
      (name: string, words: string[], options: { also?: string[]; switchKey: number; ttl: number }, command: Command) =>
        stayAt(command, name, async (target) => {
          const { checkCommand, Host, openPrograms } = await import("../term/host.ts");
          const shell = process.env.SHELL || (process.platform === "win32" ? "powershell.exe" : "/bin/sh");
          const commands = [
            words.length > 0 ? words : [shell],
            ...(options.also ?? []).map((line) => [shell, "-c", line]),
          ];
          for (const [file = ""] of commands) checkCommand(file);
          const programs = await openPrograms(target.terminal, commands.length);
          const { rights } = await target.berth.capabilities.inspect();
          const offer = (wanted: Right[]): Promise<string> | undefined =>
            wanted.every((right) => rights.includes(right)) ? link(target, wanted, options) : undefined;
          const links = { watch: await offer(WATCH), type: await offer(TYPE) };
          const hint =
            commands.length > 1 && process.stdin.isTTY
              ? `${keyName(options.switchKey)} shows the next program`
              : undefined;
          print(command, links, formatFields({ ...links, keys: hint }));
          const host = new Host(target.terminal, programs, commands);
          const code = await host.run(options.switchKey);
          if (host.failure !== undefined) report(host.failure, wantsJson(command));
          return code;
        }),
    );
}

function describe({ id, role, muted, name, sub }: Person): string {
  const who = [name, sub === undefined ? undefined : `(${sub})`].filter((part) => part !== undefined).join(" ");
  return `${id}  ${role.toLowerCase().padEnd(7)}  ${muted ? "muted" : "     "}  ${printable(who)}`.trimEnd();
}

/** `who` is an id, or the `sub` or name of one person who is there. */
async function personOf(terminal: Terminal, who: string): Promise<string> {
  const { people, you } = await terminal.status();
  const named = people.filter(({ id, sub, name }) => id !== you && (sub === who || name === who));
  if (people.some(({ id }) => id === who) || named[0] === undefined) return who;
  if (named.length === 1 || named.every(({ sub }) => sub === who)) return named[0].id;
  throw new Error(`${named.length} people here are called ${JSON.stringify(who)}; give an id from \`berth term who\``);
}

function parseProgram(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError("Write a program's number; the first is 0.");
  return Number(text);
}

export function registerTerm(program: Command): void {
  const term = program.command("term").description("share a terminal, or join one");
  const on = (name: string, description: string, uses = ["demo"]): Command =>
    term
      .command(name)
      .description(description)
      .argument(...TARGET)
      .addHelpText("after", examples(...uses.map((use) => `berth term ${name} ${use}`)));
  registerShare(term);

  on("attach", "join a shared terminal; exits with the program's code", ["demo", "'https://berth.example/#token=...'"])
    .option("--watch", "neither type nor resize")
    .option("--name <name>", "how others see you")
    .addOption(keyOption("--detach-key <key>", "leaves, and lets the program run on"))
    .action((name: string, options: AttachOptions, command: Command) =>
      stayAt(command, name, ({ terminal }) => attach(terminal, options)),
    );

  on("invite", "print a link of one person's own", ["demo --type --sub guest --ttl 1h"])
    .option("--type", "let them type")
    .option("--sub <name>", "who it is for")
    .addOption(ttlOption())
    .action((name: string, options: { type?: boolean; sub?: string; ttl: number }, command: Command) =>
      withTerminal(command, name, async (target) => {
        const url = await link(target, options.type ? TYPE : WATCH, options);
        print(command, { url }, url);
      }),
    );

  on("who", "list who is there").action((name: string, _, command: Command) =>
    withTerminal(command, name, async ({ terminal }) => {
      const { people, you } = await terminal.status();
      const others = people.filter(({ id }) => id !== you);
      print(command, others, others.map(describe).join("\n"));
    }),
  );

  const moderation = {
    mute: "stop a person's typing",
    unmute: "undo mute or remove",
    remove: "disconnect a person and keep them out",
    promote: "hand a person a typing token",
  } as const;
  for (const verb of ["mute", "unmute", "remove", "promote"] as const) {
    const moderate = on(verb, moderation[verb], ["demo guest"]).argument(
      "<PERSON>",
      "an id, name or sub from `berth term who`",
    );
    if (verb === "promote") moderate.addOption(ttlOption());
    moderate.action((name: string, who: string, options: { ttl?: number }, command: Command) =>
      withTerminal(command, name, async ({ terminal }) => {
        const person = await personOf(terminal, who);
        await (verb === "promote" ? terminal.promote(person, options) : terminal[verb](person));
        print(command, { person }, person);
      }),
    );
  }

  on("switch", "show another of the host's programs", ["demo 1"])
    .argument("<PROGRAM>", "its number; the first is 0", parseProgram)
    .action((name: string, id: number, _, command: Command) =>
      withTerminal(command, name, ({ terminal }) => terminal.switchTo(id)),
    );

  on("export", "write the scrollback as an asciicast v2 recording", ["demo demo.cast"])
    .argument("[FILE]", "default: standard output")
    .action((name: string, file: string | undefined, _, command: Command) =>
      withTerminal(command, name, async ({ terminal }) => {
        const cast = await terminal.recording();
        if (file === undefined || file === "-") process.stdout.write(cast);
        else await writeFile(file, cast);
      }),
    );

  on("hangup", "end the shared programs").action((name: string, _, command: Command) =>
    withTerminal(command, name, ({ terminal }) => terminal.hangUp()),
  );
  on("destroy", "end the shared programs, erase the terminal and void its links").action(
    (name: string, _, command: Command) => withTerminal(command, name, ({ terminal }) => terminal.destroy()),
  );
}
