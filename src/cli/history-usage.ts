/** What the commands of the history take. */
import { Option, type Command } from "commander";
import { GROUPINGS } from "../../schemas/call-record.js";
import type { CallsFlags, ReportFlags } from "./commands/history.js";
import type { ImportFlags } from "./commands/import-calls.js";
import { collect, wholeNumber, withConnection } from "./flags.js";
import type { Terminal } from "./terminal.js";
import { add } from "./usage.js";

const TIMES = "Times are in the gateway's time_zone, unless they have an offset.";

function withFilters(command: Command): Command {
  command
    .argument("[period]", 'such as today, yesterday, 2026-01-31, 2026-01, "last week" or "24 hours"')
    .option("--start <time>", 'calls that began then or later, such as "yesterday 14:00" or "2 hours ago"')
    .option("--end <time>", "calls that began before then")
    .option("--nap <name>", "calls from this NAP")
    .option("--outgoing-nap <name>", "calls that this NAP answered, or failed as the last to be tried")
    .option("--tried-nap <name>", "calls with any attempt to this NAP")
    .option("--route <name>", "calls that took this route")
    .option("--destination <name>", "calls to this destination of a rate deck")
    .option("--called <digits>", "any part of the called number, as dialled or as sent")
    .option("--calling <digits>", "any part of the calling number")
    .option("--cause <cause>", "such as no_route or 486")
    .addOption(new Option("--answered", "answered calls only").conflicts("failed"))
    .option("--failed", "calls that were not answered")
    .option("--session-id <id>", "one call, with or without the spaces of text records")
    .option("--currency <code>", "calls that were rated in this currency")
    .option("--system <name>", "calls that this system carried")
    .addOption(new Option("--csv", "print CSV, for spreadsheets").conflicts("json"));
  return refusingRepeats(command);
}

/** Two filters of one name mean "either" to whoever types them, but only the last would count. */
function refusingRepeats(command: Command): Command {
  const given: string[] = [];
  for (const option of command.options) command.on(`option:${option.name()}`, () => given.push(option.name()));
  return command.hook("preAction", () => {
    const repeated = given.find((name, at) => given.indexOf(name) !== at);
    if (repeated) throw new Error(`--${repeated} is given twice, but takes one value`);
  });
}

export function addHistoryCommands(program: Command, terminal: Terminal): void {
  program.commandsGroup("The history of calls:");
  const history = () => import("./commands/history.js");

  const examples = ["yesterday --failed", "--called 5550100", '"last month" --nap pbx --csv > calls.csv'];
  const calls = withFilters(add(program, "calls", "search past calls, newest first", examples, TIMES))
    .option("--limit <number>", "most calls to show (default: 50, or with --csv all)", wholeNumber)
    .action(async (period: string | undefined, given: CallsFlags) => (await history()).calls(terminal, period, given));
  withConnection(calls);

  const report = add(
    program,
    "report",
    "add up calls, minutes, ASR, cost and margin",
    ["yesterday", '"last month" --by outgoing_nap', '"this week" --by day --nap pbx --csv'],
    TIMES,
  )
    .addOption(new Option("--by <what>", "what each row is").choices(GROUPINGS).default("nap"))
    .action(async (period: string | undefined, given: ReportFlags) =>
      (await history()).report(terminal, period, given),
    );
  withConnection(withFilters(report));

  const importing = add(
    program,
    "import-calls",
    "add the calls of record files to the history",
    ["/var/lib/trunkline/cdr", "archive/2026*.log.gz"],
    "A call that the history has already is left alone, so this can be run again.",
  )
    .argument("<files...>", "record files, plain or gzipped, or folders of them")
    .option("--template <template>", "your own start_template or end_template; may be repeated", collect)
    .option("--time-format <pattern>", "the cdr.time_format that they were written with")
    .option("--time-zone <zone>", "the cdr.time_zone that they were written with, if their times have no offset")
    .action(async (files: string[], given: ImportFlags) =>
      (await import("./commands/import-calls.js")).importCalls(terminal, files, given),
    );
  withConnection(importing);
}
