import { readFileSync } from "node:fs";
import { Client } from "../client/index.js";
import { milliseconds } from "../util/duration.js";
import { codeOf } from "../util/failure.js";
import type { ConnectionFlags, SystemFlags } from "./flags.js";

/** What a timer can count. */
export const LONGEST_TIMEOUT = 2 ** 31 - 1;

export function readNamed(file: string): Buffer {
  try {
    return readFileSync(file === "-" ? 0 : file);
  } catch (error) {
    throw new Error(`Cannot read ${file}: ${codeOf(error) === "ENOENT" ? "there is no such file" : codeOf(error)}`);
  }
}

export function connect({ url, user, password, token, ca, timeout }: ConnectionFlags): Client {
  if (password && token) throw new Error("There is both a password and a token. Give only one");
  if (!password && !token) {
    const hint = process.env.TRUNKLINE_ROOT_PASSWORD ? ". TRUNKLINE_ROOT_PASSWORD only sets root's password" : "";
    throw new Error(`Log in with TRUNKLINE_PASSWORD or TRUNKLINE_TOKEN, or with --password or --token${hint}`);
  }
  return new Client({
    url,
    user,
    password,
    token: token || undefined,
    ca: ca ? readNamed(ca) : undefined,
    timeout: Math.min(milliseconds(timeout), LONGEST_TIMEOUT),
  });
}

/** A system, and the server that acts for it. */
export interface Target {
  readonly client: Client;
  readonly system: string;
}

export async function connectToSystem(flags: SystemFlags): Promise<Target> {
  const client = connect(flags);
  return { client, system: flags.system || (await client.session()).system };
}
