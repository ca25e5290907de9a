/** Finds the primary among a URL's hosts, and gives the connection the settings that the store relies on. */
import pg from "pg";
import { codeOf, messageOf } from "../../util/failure.js";
import type { Tls } from "./tls.js";
import type { DatabaseUrl, Endpoint } from "./url.js";

const CONNECT_SECONDS = 3;
const QUERY_MILLISECONDS = 30_000;
/** What pg_hba.conf answers to a connection with TLS where it wants none, or the other way round. */
const NOT_AUTHORIZED = "28000";

const SETTINGS = [
  // A node that freezes or loses power must not keep the others waiting for its locks.
  "SET lock_timeout = '20s'",
  "SET idle_in_transaction_session_timeout = '15s'",
  "SET tcp_keepalives_idle = 5",
  "SET tcp_keepalives_interval = 2",
  "SET tcp_keepalives_count = 3",
  "SET tcp_user_timeout = '12s'",
  // A server, a database or a role may have other defaults for these.
  "SET DateStyle = 'ISO, YMD'",
  "SET TimeZone = 'UTC'",
  "SET bytea_output = 'hex'",
  "SET default_transaction_isolation = 'read committed'",
  "SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'",
  // Older servers lack these two.
  "SELECT set_config(name, '0', false) FROM pg_settings WHERE name IN ('idle_session_timeout', 'transaction_timeout')",
].join("; ");

export function disconnect(client: pg.Client): void {
  client.end().catch(() => undefined);
  client.connection.stream.destroy();
}

function configOf({ parameters }: DatabaseUrl, endpoint: Endpoint, tls: Tls): pg.ClientConfig {
  const numberOf = (name: string, otherwise = 0) => Number(parameters.get(name) ?? otherwise);
  const isDirect = tls !== false && parameters.get("sslnegotiation") === "direct";
  return {
    ...endpoint,
    user: parameters.get("user"),
    password: parameters.get("password"),
    database: parameters.get("dbname"),
    options: parameters.get("options"),
    application_name: parameters.get("application_name") ?? parameters.get("fallback_application_name") ?? "trunkline",
    // A copy, since the driver hides the key in the object that it is given.
    ssl: tls && { ...tls },
    sslnegotiation: isDirect ? "direct" : undefined,
    enableChannelBinding: parameters.get("channel_binding") === "prefer",
    connectionTimeoutMillis: 1000 * (numberOf("connect_timeout") || CONNECT_SECONDS),
    query_timeout: numberOf("query_timeout") || QUERY_MILLISECONDS,
    keepAlive: numberOf("keepalives", 1) === 1,
    keepAliveInitialDelayMillis: 1000 * numberOf("keepalives_idle"),
  };
}

async function connectOnce(url: DatabaseUrl, endpoint: Endpoint, tls: Tls): Promise<pg.Client> {
  const client = new pg.Client(configOf(url, endpoint, tls));
  // Until the session listens, the query that fails says the same.
  client.on("error", () => undefined);
  try {
    await client.connect();
    await client.query(`SET statement_timeout = ${Number(url.parameters.get("statement_timeout") ?? 0)}`);
    await client.query(SETTINGS);
    const { rows } = await client.query<{ isStandby: boolean; readOnly: string }>(
      `SELECT pg_is_in_recovery() AS "isStandby", current_setting('transaction_read_only') AS "readOnly"`,
    );
    if (rows[0]?.isStandby) throw new Error("it is a standby, and only the primary will do");
    if (rows[0]?.readOnly === "on") throw new Error("default_transaction_read_only is on");
    return client;
  } catch (error) {
    disconnect(client);
    throw error;
  }
}

const isCertificateFault = (error: unknown) => /CERT|UNABLE_TO_VERIFY/.test(codeOf(error));
const lacksTls = (error: unknown) => messageOf(error).includes("does not support SSL");

function reasonOf(error: unknown): string {
  const reason = messageOf(error) || codeOf(error);
  if (!isCertificateFault(error)) return reason;
  return `${reason}. Give the server's authority as sslrootcert, or sslmode=no-verify to encrypt without a check`;
}

/** Throws why each host would not do. */
export async function connectToPrimary(url: DatabaseUrl, choices: readonly Tls[]): Promise<pg.Client> {
  const reasons = new Set<string>();
  for (const endpoint of url.endpoints) {
    // PostgreSQL has no TLS on a Unix socket, and libpq passes over sslmode there.
    const ways: readonly Tls[] = endpoint.host?.startsWith("/") ? [false] : choices;
    for (const tls of ways) {
      try {
        return await connectOnce(url, endpoint, tls);
      } catch (error) {
        reasons.add(reasonOf(error));
        const mayOtherWayDo = codeOf(error) === NOT_AUTHORIZED || lacksTls(error);
        if (!mayOtherWayDo) break;
      }
    }
  }
  throw new Error([...reasons].join("; "));
}
