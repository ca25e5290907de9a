/** A database's URL, read as libpq reads it. No message quotes a value, since a password may have slipped into any. */
import { didYouMean } from "../../util/words.js";

export interface Endpoint {
  /** A name, an address, or the directory of a Unix socket. Undefined leaves it to PGHOST, or localhost. */
  readonly host: string | undefined;
  readonly port: number | undefined;
}

export interface DatabaseUrl {
  /** In the order in which they are tried. */
  readonly endpoints: readonly Endpoint[];
  readonly parameters: ReadonlyMap<string, string>;
}

const ANY = "any text";
const NUMBER = "a whole number";

/** What each parameter may be. `ssl`, `uselibpqcompat` and the last two timeouts are those of node-postgres. */
const PARAMETERS = new Map<string, typeof ANY | typeof NUMBER | readonly string[]>([
  ["host", ANY],
  ["port", ANY],
  ["dbname", ANY],
  ["user", ANY],
  ["password", ANY],
  ["options", ANY],
  ["application_name", ANY],
  ["fallback_application_name", ANY],
  ["connect_timeout", NUMBER],
  ["keepalives", ["0", "1"]],
  ["keepalives_idle", NUMBER],
  ["target_session_attrs", ["any", "read-write", "primary"]],
  ["client_encoding", ["UTF8", "utf8", "UTF-8", "utf-8"]],
  ["gssencmode", ["disable", "prefer"]],
  ["channel_binding", ["disable", "prefer"]],
  ["sslmode", ["disable", "allow", "prefer", "require", "verify-ca", "verify-full", "no-verify"]],
  ["sslnegotiation", ["postgres", "direct"]],
  ["sslrootcert", ANY],
  ["sslcert", ANY],
  ["sslkey", ANY],
  ["sslpassword", ANY],
  ["ssl", ["true", "1", "0", "no-verify"]],
  ["uselibpqcompat", ["true", "false"]],
  ["statement_timeout", NUMBER],
  ["query_timeout", NUMBER],
]);

const URL_PARTS = /^postgres(?:ql)?:\/\/(?:([^/?#]*)@)?([^/?#]*)(?:\/([^?#@]*))?(?:\?([^#]*))?$/;
const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([^:[\]\s]*))(?::(\d*))?$/;

const malformed = () => new Error("--store is not a valid URL. In a password, write / ? # as %2F %3F %23");

/** A % that starts no escape stands for itself. */
const decode = (text: string) =>
  text.replace(/(%[0-9a-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll("%", ""), "hex").toString());

function checkParameter(name: string, value: string): void {
  const allowed = PARAMETERS.get(name);
  if (!allowed)
    throw new Error(
      `--store has the parameter "${name}", which is not supported${didYouMean(name, PARAMETERS.keys())}`,
    );
  if (allowed === NUMBER && !/^\d{1,6}$/.test(value)) throw new Error(`In --store, ${name} must be ${NUMBER}`);
  if (typeof allowed !== "string" && !allowed.includes(value))
    throw new Error(`In --store, ${name} must be one of: ${allowed.join(", ")}`);
}

function* queryParameters(query: string): Generator<[name: string, value: string]> {
  for (const pair of query.split("&").filter(Boolean)) {
    const [, name, written] = /^(\w+)=(.*)$/.exec(pair) ?? [];
    if (name === undefined || written === undefined) throw malformed();
    // To libpq a + is itself, but URL builders write the spaces of `options` that way.
    const value = decode(name === "options" ? written.replaceAll("+", " ") : written);
    checkParameter(name, value);
    if (value !== "") yield [name, value];
  }
}

function portOf(text: string | undefined): number | undefined {
  if (!text) return undefined;
  const port = Number(text);
  if (!/^\d+$/.test(text) || port < 1 || port > 65535) throw new Error("In --store, a port is from 1 to 65535");
  return port;
}

function endpointsOf(authority: string, parameters: ReadonlyMap<string, string>): Endpoint[] {
  const written = authority.split(",").map((text) => {
    const parts = HOST_AND_PORT.exec(text);
    if (!parts) throw malformed();
    return { host: decode(parts[1] ?? parts[2] ?? ""), port: parts[3] };
  });
  const hosts = parameters.get("host")?.split(",") ?? written.map(({ host }) => host);
  const ports = parameters.get("port")?.split(",") ?? written.map(({ port }) => port);
  if (ports.length !== 1 && ports.length !== hosts.length)
    throw new Error("In --store, give one port, or one for each host");
  return hosts.map((host, index) => ({ host: host || undefined, port: portOf(ports[index % ports.length]) }));
}

export function parseDatabaseUrl(url: string): DatabaseUrl {
  if (!/^postgres(ql)?:\/\//.test(url)) throw new Error("--store must be a URL that starts with postgres://");
  const parts = URL_PARTS.exec(url.trimEnd());
  if (!parts) throw malformed();
  const [, credentials = "", authority = "", dbname = "", query = ""] = parts;
  const [user = "", ...password] = credentials.split(":");

  const parameters = new Map<string, string>();
  for (const [name, value] of Object.entries({ user, password: password.join(":"), dbname })) {
    if (value !== "") parameters.set(name, decode(value));
  }
  for (const [name, value] of queryParameters(query)) parameters.set(name, value);
  return { endpoints: endpointsOf(authority, parameters), parameters };
}
