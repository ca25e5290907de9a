/** What each command takes. What it does is in commands/, and is loaded only when it runs. */
import { Option, type Command } from "commander";
import type { CheckFlags } from "./commands/check.js";
import type { ApplyFlags, PlanFlags } from "./commands/deploy.js";
import type { ExportFlags } from "./commands/export.js";
import type { RequestFlags } from "./commands/requests.js";
import type { SimulateFlags } from "./commands/simulate.js";
import type { ResetFlags, RestoreFlags, StoreFlags } from "./commands/store.js";
import type { LockFlags, RollbackFlags } from "./commands/systems.js";
import * as flags from "./flags.js";
import { dataOption, storeOption, duration } from "./serve.js";
import type { Terminal } from "./terminal.js";

const SOURCE = "a YAML or JSON file, or a directory";

export function add(program: Command, name: string, description: string, examples: string[], notes = ""): Command {
  const shown = examples.map((example) => `  trunkline ${name} ${example}`.trimEnd()).join("\n");
  return program
    .command(name)
    .description(description)
    .addHelpText("after", `${notes && `\n${notes}\n`}\nExamples:\n${shown}`);
}

export function addConfigurationCommands(program: Command, terminal: Terminal): void {
  program.commandsGroup("Configuration as files:");
  const deploy = () => import("./commands/deploy.js");
  const withDiff = (command: Command) =>
    flags.withSystem(flags.withStrictness(command.argument("<source>", SOURCE).option("--all", "list every change")));

  const markdown = () => new Option("--markdown", "print Markdown, for a comment on a pull request").conflicts("json");

  const exporting = add(
    program,
    "export",
    "write a configuration as YAML, JSON or a directory",
    ["config_1", "config_1 -o gateway.yaml", "config_1 -o gateway/"],
    "A directory has routes in routes.csv, and files and scripts as files. Those of deleted elements are removed.",
  )
    .argument("<name>", "the configuration")
    .option("-o, --output <path>", "a .yaml, .yml or .json file, or else a directory (default: standard output)")
    .addOption(new Option("--format <format>", "for standard output or a directory").choices(["yaml", "json"]))
    .action(async (name: string, given: ExportFlags) =>
      (await import("./commands/export.js")).exportConfiguration(terminal, name, given),
    );
  flags.withConnection(exporting);

  const checking = add(program, "check", "validate a source and run its route tests and rules, with no server", [
    "gateway/",
    "gateway.yaml --junit report.xml",
    "gateway/ --against ../main/gateway/",
  ])
    .argument("<source>", SOURCE)
    .option("--junit <file>", "also write a JUnit report")
    .option("--against <source>", "also show what it does differently from this source, to every possible call")
    .option("--all", "list every change")
    .addOption(markdown())
    .action(async (source: string, given: CheckFlags) =>
      (await import("./commands/check.js")).check(terminal, source, given),
    );
  flags.withJson(flags.withStrictness(flags.withExtensions(checking)));

  withDiff(
    add(
      program,
      "plan",
      "show what applying would change, and which calls would move",
      ["gateway/", "gateway/ --json | jq .impact", "gateway/ --markdown"],
      "Exits with 0 if nothing would change, 2 if something would, and 1 on failure.",
    )
      .option("--no-activate", "compare with the stored configuration only")
      .option("--probe", "send OPTIONS to each new or changed NAP address")
      .addOption(markdown()),
  ).action(async (source: string, given: PlanFlags) => (await deploy()).plan(terminal, source, given));

  withDiff(
    add(
      program,
      "apply",
      "replace a configuration and activate it, as one step",
      [
        "gateway/",
        'gateway/ --confirm-within "10 minutes"',
        'gateway/ --canary 10 --canary-for "10 minutes"',
        "gateway.yaml --no-activate",
      ],
      "On any failure, neither the stored nor the running configuration changes.",
    )
      .addOption(
        new Option("--confirm-within <duration>", "revert unless confirmed in this time")
          .argParser(duration)
          .conflicts("activate"),
      )
      .addOption(
        new Option("--canary <percent>", "give it this share of new calls first; exit with 1 if it is reverted")
          .argParser(flags.percentage)
          .conflicts(["activate", "confirmWithin"]),
      )
      .option("--canary-for <duration>", "how long the canary runs (default: 10 minutes)", duration)
      .addOption(
        new Option("--if-too-few-calls <action>", "for a canary that cannot be judged (default: promote)").choices([
          "promote",
          "revert",
        ]),
      )
      .addOption(new Option("-m, --message <text>", "why, for the list of revisions").conflicts("activate"))
      .addOption(
        new Option("--refuse-drift", "refuse to overwrite what someone activated since the last apply").conflicts(
          "activate",
        ),
      )
      .option("--no-activate", "only store it")
      .option("--if-match <version>", "refuse unless the stored configuration is still the version that plan showed"),
  ).action(async (source: string, given: ApplyFlags) => (await deploy()).apply(terminal, source, given));

  const simulating = add(
    program,
    "simulate",
    "route a described call, without sending a packet",
    [
      "--nap pbx --called 15145550100",
      "staging --nap pbx --called 911 --down carrier_a",
      "--source gateway/ -i call.yaml",
    ],
    "A call that is refused is an answer, and exits with 0.",
  )
    .argument("[configuration]", "a stored configuration (default: the one named as active)")
    .option("--source <source>", `${SOURCE} to route by, with no server`)
    .option("--nap <name>", "incoming NAP")
    .option("--called <number>", "called number")
    .option("--calling <number>", "calling number")
    .option("--time <time>", "time of the call, such as 2026-01-31T22:00:00Z")
    .option("--seed <number>", "fixes the order of tied routes", flags.wholeNumber)
    .option("--down <nap>", "take this NAP as unavailable; may be repeated", flags.collect)
    .option("-i, --input <file>", "a simulation in YAML or JSON, which the options add to")
    .hook("preAction", (command) => {
      if (command.getOptionValueSource("extension") === "cli" && command.getOptionValue("source") === undefined)
        throw new Error("--extension needs --source: a server uses the extensions that it was started with");
    })
    .action(async (name: string | undefined, given: SimulateFlags) =>
      (await import("./commands/simulate.js")).simulate(terminal, name, given),
    );
  flags.withSystem(flags.withExtensions(simulating));

  add(program, "schema", "print the JSON Schema of configuration files, for editors", [
    "> configuration.schema.json",
  ]).action(async () => terminal.json((await import("../documents/json-schema.js")).configurationJsonSchema()));
}

export function addSystemCommands(program: Command, terminal: Terminal): void {
  program.commandsGroup("The running system:");
  const systems = () => import("./commands/systems.js");
  const simple = (name: "revisions" | "confirm" | "unlock", description: string, examples: string[]) =>
    flags
      .withSystem(add(program, name, description, examples))
      .action(async (given: flags.SystemFlags) => (await systems())[name](terminal, given));

  flags
    .withSystem(
      add(program, "status", "show what is active, the NAPs, the calls and the alarms", [
        "",
        "--json",
        "--fail-on-alarm",
      ]).option("--fail-on-alarm", "exit with 1 if a major or critical alarm is active"),
    )
    .action(async (given: flags.SystemFlags) => (await systems()).status(terminal, given));
  simple("revisions", "list who activated what and when", ["", "--json"]);
  simple("confirm", "keep an activation that would otherwise revert, or promote a canary", [""]);
  flags
    .withSystem(add(program, "rollback", "run an earlier revision again", ["", "12"]))
    .argument("[revision]", "its number (default: the previous one)", flags.wholeNumber)
    .option("-m, --message <text>", "why, for the list of revisions")
    .action(async (revision: number | undefined, given: RollbackFlags) =>
      (await systems()).rollback(terminal, revision, given),
    );
  flags
    .withSystem(
      add(program, "lock", "refuse new calls with 503", ["", '--grace "10 minutes"']).option(
        "--grace <duration>",
        "end the remaining calls after this long (default: never)",
        duration,
      ),
    )
    .action(async (given: LockFlags) => (await systems()).lock(terminal, given));
  simple("unlock", "take new calls again", [""]);
}

const ROUTES = "/configurations/config_1/routes";
const REQUESTS: [method: string, description: string, examples: string[]][] = [
  ["get", "read an element or a collection", ["/configurations", `'${ROUTES}?format=csv' -o routes.csv`]],
  ["put", "change an element or a collection", [`${ROUTES}/out '{"called":"/^1/"}'`, `${ROUTES} -i routes.csv`]],
  ["post", "create an element, or run an action", [`${ROUTES} '{"name":"out"}'`, "/configurations -i gateway.yaml"]],
  ["delete", "delete an element", [`${ROUTES}/out`]],
];

export function addRequestCommands(program: Command, terminal: Terminal): void {
  program.commandsGroup("Single requests:");
  const requests = () => import("./commands/requests.js");
  const withFiles = (command: Command) =>
    command
      .option("-i, --input <file>", "take the body from a JSON, YAML or CSV file; - is standard input")
      .option("-o, --output <file>", "write the reply to a file")
      .option("--if-match <etag>", "refuse the write if the element has changed");

  for (const [method, description, examples] of REQUESTS) {
    flags
      .withConnection(withFiles(add(program, method, description, examples)))
      .argument("<path>", "path in the tree, with any query")
      .argument("[json]", "the body")
      .action(async (path: string, body: string | undefined, given: RequestFlags) =>
        (await requests()).request(terminal, method, path, body, given),
      );
  }
  const vendor = add(program, "request", "the same, in the argument order of the vendor's httprestapi.rb", [
    "http://127.0.0.1:12358 root PASSWORD GET /configurations",
    "http://127.0.0.1:12358 root PASSWORD GET '/configurations/config_1?recursive=yes' '-o config_1.json'",
  ]);
  flags
    .withTransport(flags.withJson(withFiles(vendor)))
    .arguments("<uri> <user> <password> <method> <path> [json]")
    // A password may start with a dash.
    .allowUnknownOption()
    .action(async () => (await requests()).vendorRequest(terminal, vendor.args, vendor.opts<RequestFlags>()));
}

export function addStoreCommands(program: Command, terminal: Terminal): void {
  program.commandsGroup("The store:");
  const store = () => import("./commands/store.js");
  const onStore = (...about: [name: string, description: string, examples: string[], notes: string]) =>
    flags.withJson(
      add(program, ...about)
        .addOption(dataOption())
        .addOption(storeOption())
        .hook("preAction", flags.chooseStore),
    );

  onStore(
    "backup",
    "write everything in the store to one file, also while the server runs",
    ["trunkline.backup --data /var/lib/trunkline", "trunkline.backup --store postgres://db.example/trunkline"],
    "The file holds every secret, so only its owner may read it. Call records are not in it.",
  )
    .argument("<file>", "the backup")
    .action(async (file: string, given: StoreFlags) => (await store()).backup(terminal, file, given));
  const restoring = add(
    program,
    "restore",
    "replace the store with a backup",
    ["trunkline.backup --data /var/lib/trunkline", "trunkline.backup --force", "trunkline.backup --live --force"],
    "Stop the server first, or give --live. On any failure, the store is as it was.",
  )
    .argument("<file>", "the backup")
    .addOption(dataOption())
    .addOption(storeOption())
    .option("--force", "replace a store that is already there")
    .option("--live", "restore through the running server at --url, whose calls go on")
    .hook("preAction", flags.chooseRestoring)
    .action(async (file: string, given: RestoreFlags) => (await store()).restore(terminal, file, given));
  flags.withConnection(restoring);

  onStore(
    "reset-password",
    "give a user a new password, and enable it",
    ["--data /var/lib/trunkline", "operator --clear-allow-list"],
    "Stop the server first. root gets TRUNKLINE_ROOT_PASSWORD if that is set; otherwise a random password is shown.",
  )
    .argument("[user]", "the user", "root")
    .option("--clear-allow-list", "also empty every system's allowed_addresses")
    .action(async (user: string, given: ResetFlags) => (await store()).resetPassword(terminal, user, given));
}
