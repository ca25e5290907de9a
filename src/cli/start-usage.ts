/** The commands of the first day. */
import type { Command } from "commander";
import * as flags from "./flags.js";
import type { Terminal } from "./terminal.js";
import { add } from "./usage.js";

export function addStartCommands(program: Command, terminal: Terminal): void {
  program.commandsGroup("Getting started:");

  const starting = add(
    program,
    "init",
    "write a configuration to start from: a PBX, two carriers, tests and a CI workflow",
    ["gateway"],
    "Its addresses are placeholders. Put in your own before you apply it.",
  )
    .argument("<directory>", "a new or empty directory")
    .action(async (directory: string, given: flags.OutputFlags) =>
      (await import("./commands/init.js")).init(terminal, directory, given),
    );
  flags.withJson(starting);
}
