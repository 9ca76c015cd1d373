import { Command } from "commander";
import { expect, test } from "vitest";
import { COMMANDS } from "./index.ts";

const leavesOf = (command) => (command.commands.length === 0 ? [command] : command.commands.flatMap(leavesOf));

test("every command's help has examples", () => {
  const program = new Command("berth");
  for (const register of COMMANDS) register(program);
  const without = leavesOf(program).filter((command) => {
    const help = [];
    command.configureOutput({ writeOut: (text) => help.push(text) }).outputHelp();
    return !/Examples:\n.*berth /.test(help.join(""));
  });
  expect(without.map((command) => `${command.parent.name()} ${command.name()}`)).toEqual([]);
});
