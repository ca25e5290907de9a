import { InvalidArgumentError, Option, type Command } from "commander";
import { createServer, DEFAULTS, type Server, type ServerOptions } from "../server/server.js";
import { milliseconds } from "../util/duration.js";
import { complaintOf, messageOf } from "../util/failure.js";
import { switchOf } from "../util/json.js";
import type { Log } from "../util/log.js";
import { createLog, LOG_LEVELS } from "./log.js";

/** Kubernetes sets NAME_PORT to such a value for each Service, so one named trunkline or trunkline-sip sets ours. */
const isServiceLink = (variable: string) =>
  variable.endsWith("_PORT") && /^(tcp|udp|sctp):\/\/\S+:\d+$/.test(process.env[variable] ?? "");

/** An option that can also be given as TRUNKLINE_<FLAG>. */
export function option(flags: string, description: string): Option {
  const created = new Option(flags, description);
  const variable = `TRUNKLINE_${created.name().toUpperCase().replaceAll("-", "_")}`;
  return isServiceLink(variable) ? created : created.env(variable);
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

function obeySignals(starting: Promise<Server>, drain: string, log: Log): void {
  // A failure to start is reported by `serve`.
  const onceStarted = (task: (server: Server) => Promise<void>) => void starting.then(task, () => undefined);
  let stops = 0;
  const stop = (keepCalls: boolean) => {
    const grace = stops++ === 0 ? milliseconds(drain) : 0;
    const what = keepCalls ? "Stopping for a restart" : "Stopping";
    const which = keepCalls ? "Calls that cannot be kept" : "Calls";
    log("info", grace > 0 ? `${what}. ${which} have ${drain} to end; a second signal ends them now` : what);
    onceStarted((server) => server.close(grace, { keepCalls }));
  };
  const reload = (server: Server) =>
    server.reload().then(
      () => log("info", "Reloaded"),
      (error: unknown) => log("error", `The reload failed: ${messageOf(error)}`),
    );
  process.on("SIGTERM", () => stop(false));
  process.on("SIGINT", () => stop(false));
  process.on("SIGUSR2", () => stop(true));
  process.on("SIGHUP", () => onceStarted(reload));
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
  obeySignals(starting, flags.drain, log);
  for (const variable of ["TRUNKLINE_PORT", "TRUNKLINE_SIP_PORT"].filter(isServiceLink))
    log("info", `${variable} is passed over: it holds the address of a Kubernetes Service, not a port`);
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
      option("--drain <duration>", "how long calls may go on after a signal to stop")
        .default("30 seconds")
        .argParser(duration),
    )
    .addOption(option("--log-level <level>", "least level to log").choices(LOG_LEVELS).default("info"))
    .addHelpText(
      "after",
      `
The first start creates the user root, with TRUNKLINE_ROOT_PASSWORD or a random password.

SIGTERM stops it. SIGUSR2 stops it for a restart, and keeps answered calls.
SIGHUP reads the certificate again, and reopens the record files.

Examples:
  trunkline serve
  trunkline serve --data /var/lib/trunkline --sip-host 192.0.2.10
  trunkline serve --runtime dry-run --port 8080`,
    )
    .action(serve);
}
