/** The options that several commands share. */
import { InvalidArgumentError, type Command } from "commander";
import { DEFAULTS } from "../server/server.js";
import { duration, modules, option } from "./serve.js";

export interface OutputFlags {
  readonly json?: boolean;
}

export interface ConnectionFlags extends OutputFlags {
  readonly url: string;
  readonly user: string;
  readonly password?: string;
  readonly token?: string;
  readonly ca?: string;
  readonly timeout: string;
}

export interface SystemFlags extends ConnectionFlags {
  readonly system?: string;
}

export interface SourceFlags {
  readonly strict: boolean;
}

export const withJson = (command: Command): Command => command.option("--json", "print JSON, for programs");

export const withTransport = (command: Command): Command =>
  command
    .addOption(option("--ca <file>", "certificates to trust for HTTPS, in PEM"))
    .addOption(option("--timeout <duration>", "how long to wait for a reply").default("5 minutes").argParser(duration));

/** A credential that is typed wins over one of the other kind that is only in the environment. */
function chooseCredential(command: Command): void {
  const isTyped = (key: string) => command.getOptionValueSource(key) === "cli";
  const hasLogin = isTyped("password") || isTyped("user");
  const hasToken = isTyped("token");
  if (hasLogin !== hasToken) command.setOptionValue(hasToken ? "password" : "token", undefined);
}

export const withConnection = (command: Command): Command =>
  withTransport(
    withJson(command)
      .optionsGroup("Connection:")
      .addOption(option("--url <url>", "the server").default(`http://${DEFAULTS.host}:${DEFAULTS.port}`))
      .addOption(option("--user <name>", "who to log in as").default("root"))
      .addOption(
        option("--password <password>", "other users of this machine can see an argument, so use the variable"),
      )
      .addOption(option("--token <token>", "in place of a user and password"))
      .hook("preAction", chooseCredential),
  );

export const withSystem = (command: Command): Command =>
  withConnection(command).addOption(
    option("--system <name>", "the system, or several as a,b,c (default: the one that answers)"),
  );

/** A --data that is typed wins over TRUNKLINE_STORE, or a restore meant for a directory would replace the database. */
export function chooseStore(command: Command): void {
  if (command.getOptionValueSource("data") !== "cli") return;
  if (command.getOptionValueSource("store") === "cli") throw new Error("Give --data or --store, not both");
  command.setOptionValue("store", undefined);
}

/** An option of the other way must not be passed over, or the wrong store would be replaced. */
export function chooseRestoring(command: Command): void {
  const isLive = command.getOptionValue("live") === true;
  const others = isLive ? ["data", "store"] : ["url", "user", "password", "token", "ca", "timeout"];
  const typed = others.find((key) => command.getOptionValueSource(key) === "cli");
  if (typed) throw new Error(`--${typed} ${isLive ? "does not go with" : "needs"} --live`);
  chooseStore(command);
}

export const withStrictness = (command: Command): Command =>
  command.option("--no-strict", "skip unknown attributes with a warning, as a vendor's export needs");

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(text);
}

export function percentage(text: string): number {
  if (!/^([1-9]\d?|100)%?$/.test(text))
    throw new InvalidArgumentError("It must be a whole percentage from 1 to 100, such as 10.");
  return parseInt(text);
}

/** For an option that can be repeated. */
export const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export const withExtensions = (command: Command): Command =>
  command.addOption(
    option("--extension <modules>", "the server's extension modules, separated by commas").argParser(modules),
  );
