import { InvalidArgumentError, Option, type Command } from "commander";
import { createServer, DEFAULTS, type ServerOptions } from "../server/server.js";
import { milliseconds } from "../util/duration.js";
import { complaintOf } from "../util/failure.js";
import { switchOf } from "../util/json.js";
import { createLog, LOG_LEVELS } from "./log.js";

/** An option that can also be given as TRUNKLINE_<FLAG>. */
export function option(flags: string, description: string): Option {
  const created = new Option(flags, description);
  return created.env(`TRUNKLINE_${created.name().toUpperCase().replaceAll("-", "_")}`);
}

export const dataOption = (): Option =>
  option("--data <dir>", "directory of the store and the call records").default(DEFAULTS.data);

export const storeOption = (): Option =>
  option("--store <url>", "postgres:// URL of a database that several nodes share");

const port = (least: number) => (text: string) => {
  if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > 65535)
    throw new InvalidArgumentError(`A port is from ${least} to 65535.`);
  return Number(text);
};

export function duration(text: string): string {
  const complaint = complaintOf(() => milliseconds(text));
  if (complaint) throw new InvalidArgumentError(`It ${complaint}.`);
  return text;
}

/** The option may be repeated too. */
export const modules = (text: string, earlier: string[] = []): string[] => [...earlier, ...text.split(",")];

interface Flags extends ServerOptions {
  readonly extension?: string[];
  readonly drain: string;
  readonly logLevel: string;
}

async function serve(flags: Flags): Promise<void> {
  const { TRUNKLINE_META: metaSetting = "", TRUNKLINE_ROOT_PASSWORD: rootPassword } = process.env;
  const meta = flags.meta ?? (metaSetting === "" ? false : switchOf(metaSetting));
  if (meta === undefined) throw new Error("TRUNKLINE_META must be yes or no");
  const log = await createLog(flags.logLevel);
  const starting = createServer({
    ...flags,
    meta,
    log,
    extensions: flags.extension,
    rootPassword,
    // Not through the log, which may be collected elsewhere.
    onRootPassword: (password) =>
      process.stderr.write(`\nThe password of the user root is shown only this once: ${password}\n\n`),
  });
  let signals = 0;
  const stop = () => {
    const grace = signals++ === 0 ? milliseconds(flags.drain) : 0;
    log("info", grace > 0 ? `Stopping. Calls have ${flags.drain} to end; a second signal ends them now` : "Stopping");
    // A failure to start is reported below.
    void starting.then(
      (server) => server.close(grace),
      () => undefined,
    );
  };
  process.on("SIGTERM", stop).on("SIGINT", stop);
  log("info", `Trunkline is listening on ${(await starting).url}`);
}

export function addServe(program: Command): void {
  program
    .command("serve")
    .description("run the gateway and its API")
    .addOption(dataOption())
    .addOption(option("--host <address>", "address of the API").default(DEFAULTS.host))
    .addOption(option("--port <port>", "port of the API").default(DEFAULTS.port).argParser(port(0)))
    .addOption(option("--runtime <name>", "sip, dry-run, or a module").default(DEFAULTS.runtime))
    .option("--meta", "add the ***meta*** keys that vendor 3.x clients need (env: TRUNKLINE_META)")
    .addOption(option("--sip-host <address>", "SIP address of new configurations").default(DEFAULTS.sipHost))
    .addOption(
      option("--sip-port <port>", "SIP port of new configurations").default(DEFAULTS.sipPort).argParser(port(1)),
    )
    .addOption(option("--tls-cert <file>", "certificate for HTTPS, in PEM"))
    .addOption(option("--tls-key <file>", "its key"))
    .addOption(storeOption())
    .addOption(option("--system <name>", "name of this system").default(DEFAULTS.system))
    .addOption(
      option("--extension <modules>", "modules that add filters and behaviours, separated by commas").argParser(
        modules,
      ),
    )
    .addOption(
      option("--drain <duration>", "how long calls may go on after SIGTERM").default("30 seconds").argParser(duration),
    )
    .addOption(option("--log-level <level>", "least level to log").choices(LOG_LEVELS).default("info"))
    .addHelpText(
      "after",
      `
The first start creates the user root, with TRUNKLINE_ROOT_PASSWORD or a random password.

Examples:
  trunkline serve
  trunkline serve --data /var/lib/trunkline --sip-host 192.0.2.10
  trunkline serve --runtime dry-run --port 8080`,
    )
    .action(serve);
}
