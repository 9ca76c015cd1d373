import { buffer } from "node:stream/consumers";
import { BerthError, type Xattrs } from "@berth/client";
import { quote } from "@berth/protocol/status";
import { toBase64 } from "@berth/protocol/text";
import { type Command, Option } from "commander";
import { withBerth } from "../support/client.ts";
import { examples, print, printable, wantsJson } from "../support/output.ts";
import { parseRemote } from "../support/remote.ts";

const notSet = (name: string): BerthError =>
  new BerthError({ status: "NOT_FOUND", message: `the extended attribute ${quote(name)} is not set` });

function withXattrs(target: string, command: Command, use: (xattrs: Xattrs) => Promise<void>): Promise<void> {
  const { volume, path } = parseRemote(target);
  return withBerth(command, (berth) => use(berth.volume(volume).xattrs(path, { follow: command.opts().follow })));
}

export function registerXattr(program: Command): void {
  const xattr = program.command("xattr").description("list, read, set and remove extended attributes");
  const subcommand = (name: string, description: string, rest = ""): Command =>
    xattr
      .command(name)
      .description(description)
      .argument("<VOLUME:path>")
      .option("--no-follow", "act on a symlink itself")
      .addHelpText("after", examples(`berth xattr ${name} demo:a.txt ${rest}`.trimEnd()));

  subcommand("list", "print the names")
    .alias("ls")
    .action((target: string, _, command: Command) =>
      withXattrs(target, command, async (xattrs) => {
        const names = await xattrs.list();
        print(command, names, names.map(printable).join("\n"));
      }),
    );

  subcommand("get", "print a value: exactly into a pipe, escaped on a terminal, as base64 with --json", "user.author")
    .argument("<name>")
    .action((target: string, name: string, _, command: Command) =>
      withXattrs(target, command, async (xattrs) => {
        const value = await xattrs.get(name);
        if (value === undefined) throw notSet(name);
        if (!wantsJson(command) && !process.stdout.isTTY) process.stdout.write(value);
        else print(command, { name, value: toBase64(value) }, printable(Buffer.from(value).toString()));
      }),
    );

  subcommand("set", "store a value", "user.author Ada")
    .argument("<name>")
    .argument("[value]", "if left out, standard input")
    .addOption(new Option("--create", "fail if it is set").conflicts("replace"))
    .option("--replace", "fail unless it is set")
    .action((target: string, name: string, value: string | undefined, { create, replace }, command: Command) =>
      withXattrs(target, command, async (xattrs) =>
        xattrs.set(name, value ?? (await buffer(process.stdin)), create ? "CREATE" : replace ? "REPLACE" : "SET"),
      ),
    );

  subcommand("rm", "remove an attribute", "user.author")
    .argument("<name>")
    .action((target: string, name: string, _, command: Command) =>
      withXattrs(target, command, async (xattrs) => {
        if (!(await xattrs.remove(name))) throw notSet(name);
      }),
    );
}
