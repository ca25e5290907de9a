import { Command, CommanderError } from "commander";
import { messageOf } from "../util/failure.js";
import { VERSION } from "../util/package.js";
import { addConfigurationCommands, addRequestCommands, addStoreCommands, addSystemCommands } from "./usage.js";
import { addMigrate } from "./migrate/usage.js";
import { addHistoryCommands } from "./history-usage.js";
import { addPhoneCommands } from "./phones-usage.js";
import { addServe } from "./serve.js";
import { addStartCommands } from "./start-usage.js";
import type { Terminal } from "./terminal.js";
import { defaultEmptyAddresses, unreadVariables } from "./variables.js";

export function createProgram(terminal: Terminal): Command {
  const program = new Command("trunkline")
    .description("A VoIP gateway whose whole configuration is a REST tree")
    .version(VERSION)
    .exitOverride()
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({
      writeOut: (text) => terminal.out.write(text),
      writeErr: (text) => terminal.err.write(text),
      // Commander quotes an unknown option whole, and --pasword=... would put a password in a CI log.
      outputError: (text, write) => write(text.replace(/^(error: unknown option '--[^=']*)=.*'/, "$1'")),
    })
    .addHelpText("after", "\nEach command has examples in its own help, as in: trunkline plan --help");
  addServe(program);
  for (const add of [
    addStartCommands,
    addConfigurationCommands,
    addMigrate,
    addSystemCommands,
    addHistoryCommands,
    addPhoneCommands,
    addRequestCommands,
    addStoreCommands,
  ])
    add(program, terminal);
  return program;
}

/** Resolves to the exit code. `serve` goes on running after that. */
export async function runProgram(args: readonly string[], terminal: Terminal): Promise<number> {
  let json = false;
  const program = createProgram(terminal).hook("preAction", (root, command) => {
    json = command.getOptionValue("json") === true;
    const doubts = [...unreadVariables(root, process.env), ...defaultEmptyAddresses(command)];
    if (doubts.length > 0) terminal.complain(doubts.map((doubt) => ["yellow", `warning: ${doubt}`]));
  });
  try {
    await program.parseAsync(args, { from: "user" });
    return terminal.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    const { faultsOf, describeFailure } = await import("./show/failure.js");
    if (json) terminal.json({ message: messageOf(error), errors: faultsOf(error) });
    else terminal.complain(describeFailure(error));
    return 1;
  }
}
