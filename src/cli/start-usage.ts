/** The commands of the first day. */
import { Argument, InvalidArgumentError, type Command } from "commander";
import { milliseconds } from "../util/duration.js";
import type { DemoFlags } from "./commands/demo.js";
import { completionScript, SHELLS, type Shell } from "./completion.js";
import * as flags from "./flags.js";
import { duration } from "./serve.js";
import type { Terminal } from "./terminal.js";
import { add } from "./usage.js";

const LONGEST_DEMO = "8 hours";

function demoDuration(text: string): string {
  if (milliseconds(duration(text)) > milliseconds(LONGEST_DEMO))
    throw new InvalidArgumentError(`The demo runs for at most ${LONGEST_DEMO}.`);
  return text;
}

export function addStartCommands(program: Command, terminal: Terminal): void {
  program.commandsGroup("Getting started:");

  add(
    program,
    "demo",
    "run a throwaway gateway, with simulated customers and carriers calling through it",
    ["", '--duration "10 minutes"'],
    "It takes free ports on loopback and a new temporary directory, whatever TRUNKLINE_* variables say.",
  )
    .option("--duration <duration>", `when it stops by itself, up to ${LONGEST_DEMO}`, demoDuration, "1 hour")
    .action(async (given: DemoFlags) => (await import("./commands/demo.js")).demo(terminal, given));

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

  add(
    program,
    "completion",
    "print a script that makes a shell complete commands and options",
    ["bash > ~/.trunkline.bash", "zsh > ~/.trunkline.zsh", "fish > ~/.config/fish/completions/trunkline.fish"],
    "Source the script in ~/.bashrc, or in ~/.zshrc after compinit. fish finds it by itself.",
  )
    .addArgument(new Argument("<shell>", "the shell").choices(SHELLS))
    .action((shell: Shell) => terminal.say(completionScript(program, shell)));
}
