import type { Command } from "commander";
import type { MigrateFlags } from "../commands/migrate.js";
import { withJson, withTransport } from "../flags.js";
import { option } from "../serve.js";
import type { Terminal } from "../terminal.js";

const HELP = `
The unit is only read, by GET. The directory's README.md lists what is left to do.

Examples:
  trunkline migrate http://192.0.2.1:12358 -o gateway/
  trunkline migrate saved.json -o gateway/`;

export function addMigrate(program: Command, terminal: Terminal): void {
  const command = program
    .command("migrate")
    .description("make a source directory of a Tmedia or ProSBC configuration")
    .addHelpText("after", HELP)
    .argument("<unit>", "its URL, or a file with its reply to GET /configurations/NAME?recursive=yes")
    .requiredOption("-o, --output <directory>", "a new or empty directory")
    .option("--configuration <name>", "which of the unit's (default: the only one, or the active one)")
    .addOption(option("--unit-user <name>", "who to log in to the unit as").default("root"))
    .addOption(
      option("--unit-password <password>", "other users of this machine can see an argument, so use the variable"),
    )
    .action(async (unit: string, given: MigrateFlags) =>
      (await import("../commands/migrate.js")).migrate(terminal, unit, given),
    );
  withTransport(withJson(command));
}
