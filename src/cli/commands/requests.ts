import { writeFileSync } from "node:fs";
import { isJson } from "../../client/http.js";
import { listOf, objectOf, parseJson, textOf } from "../../util/json.js";
import { connect, readNamed } from "../connect.js";
import type { ConnectionFlags } from "../flags.js";
import type { Terminal } from "../terminal.js";

export interface RequestFlags extends ConnectionFlags {
  readonly input?: string;
  readonly output?: string;
  readonly ifMatch?: string;
}

const METHODS = ["GET", "PUT", "POST", "DELETE"];

function typeOf(file: string): string {
  if (/\.ya?ml$/i.test(file)) return "application/yaml";
  return /\.csv$/i.test(file) ? "text/csv" : "application/json";
}

export async function request(
  terminal: Terminal,
  verb: string,
  path: string,
  text: string | undefined,
  flags: RequestFlags,
): Promise<void> {
  const method = verb.toUpperCase();
  // '-o file' as one argument reaches us as the value " file".
  const input = flags.input?.trim();
  const output = flags.output?.trim();
  if (text !== undefined && input !== undefined) throw new Error("Give the body as an argument or with -i, not both");
  if ((text ?? input) !== undefined && (method === "GET" || method === "DELETE"))
    throw new Error(`${method} takes no body`);
  if (flags.ifMatch !== undefined && method === "GET") throw new Error("--if-match is for writes");
  if (method === "PUT" && (text ?? input) === undefined) throw new Error("PUT needs a body: JSON, or -i FILE");

  const client = connect(flags);
  const inline = text === undefined ? undefined : Buffer.from(text);
  const body = input === undefined ? inline : readNamed(input);
  const headers = { "Content-Type": typeOf(input ?? ""), ...(flags.ifMatch && { "If-Match": flags.ifMatch }) };
  const reply = await terminal.during(method, () => client.request(method, path, { body, headers }));
  const value = isJson(reply) ? parseJson(reply.body.toString()) : undefined;
  const content = value === undefined ? reply.body : `${JSON.stringify(value, undefined, 2)}\n`;
  if (output === undefined) {
    terminal.out.write(content);
    return;
  }
  // A reply can hold a new token.
  writeFileSync(output, content, { mode: method === "GET" ? undefined : 0o600 });
  const warnings = method === "GET" ? [] : listOf(objectOf(value).warnings);
  terminal.complain(warnings.map((warning) => ["yellow", `warning: ${textOf(objectOf(warning).message)}`]));
}

export function vendorRequest(terminal: Terminal, args: readonly string[], flags: RequestFlags): Promise<void> {
  const [url = "", user = "", password = "", method = "", path = "", body] = args;
  // It is not quoted: with an argument too many or too few, it may be the password.
  if (!METHODS.includes(method.toUpperCase())) throw new Error(`The fourth argument must be ${METHODS.join(", ")}`);
  return request(terminal, method, path, body, { ...flags, url, user, password });
}
