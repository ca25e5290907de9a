/** What a URL's `sslmode` and its kin ask of a connection. */
import { readFileSync } from "node:fs";
import type { ConnectionOptions } from "node:tls";
import { codeOf } from "../../util/failure.js";
import type { DatabaseUrl } from "./url.js";

type Parameters = DatabaseUrl["parameters"];

/** False is a connection without TLS. */
export type Tls = ConnectionOptions | false;

function modeOf(parameters: Parameters): string {
  const mode = parameters.get("sslmode");
  if (mode) return mode;
  if (["sslrootcert", "sslcert", "sslkey"].some((name) => parameters.has(name))) return "verify-full";
  const ssl = parameters.get("ssl");
  if (ssl === "0") return "disable";
  if (ssl === "no-verify") return ssl;
  if (ssl || parameters.get("sslnegotiation") === "direct") return "verify-full";
  return process.env.PGSSLMODE || "allow";
}

/** Read for each connection, so that a renewed certificate needs no restart. */
function fileOf(parameters: Parameters, name: string): Buffer | undefined {
  const path = parameters.get(name);
  if (path === undefined || (name === "sslrootcert" && path === "system")) return undefined;
  try {
    return readFileSync(path);
  } catch (error) {
    throw new Error(`The ${name} of --store cannot be read (${codeOf(error)})`);
  }
}

/** The ways to connect, in the order in which they are tried. */
export function tlsChoices(parameters: Parameters): Tls[] {
  const mode = modeOf(parameters);
  if (mode === "disable") return [false];
  const ca = fileOf(parameters, "sslrootcert");
  const verified: ConnectionOptions = {
    ca,
    cert: fileOf(parameters, "sslcert"),
    key: fileOf(parameters, "sslkey"),
    passphrase: parameters.get("sslpassword"),
  };
  const unverified = { ...verified, rejectUnauthorized: false };
  const anyName = { ...verified, checkServerIdentity: () => undefined };
  switch (mode) {
    case "allow":
      return [false, unverified];
    case "prefer":
      return [ca ? anyName : unverified, false];
    case "no-verify":
      return [unverified];
    case "require":
      if (ca) return [anyName];
      // libpq would check nothing. Release 0.1.0 checked all, and an upgrade must not weaken that unasked.
      return [parameters.get("uselibpqcompat") === "true" ? unverified : verified];
    case "verify-ca":
      // Anyone can get a certificate from the system's authorities, so with those the name counts too.
      return [ca ? anyName : verified];
    case "verify-full":
      return [verified];
    default:
      throw new Error("PGSSLMODE is not a value of sslmode");
  }
}
