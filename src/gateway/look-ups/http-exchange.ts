/** One request to an outside service, bounded in time and size. No problem quotes a body, which may repeat credentials. */
import { STATUS_CODES } from "node:http";
import type { HttpRequest } from "../../routing/http-query.js";
import { milliseconds } from "../../util/duration.js";
import { codeOf, messageOf } from "../../util/failure.js";
import type { JsonObject } from "../../util/json.js";

const LONGEST_REPLY = 65_536;
export const TOO_LONG = "its reply is longer than 64 KiB";

export const failure = (problem: string): JsonObject => ({ result: "error", problem });

export const statusProblem = ({ status }: Response): string =>
  `it answered ${status} ${STATUS_CODES[status] ?? ""}`.trimEnd();

/** Undefined if it is too long. */
export async function readBody(response: Response): Promise<string | undefined> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const body: AsyncIterable<Uint8Array> | null = response.body;
  for await (const chunk of body ?? []) {
    length += chunk.length;
    if (length > LONGEST_REPLY) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** An error of the network has a cause. Any other is of the request, and its message quotes the URL or the header. */
function describeError(error: unknown): string {
  const cause = typeof error === "object" && error !== null && "cause" in error ? error.cause : undefined;
  if (cause === undefined || codeOf(cause) === "ERR_INVALID_URL")
    return "its url has a user or a password, or its url or authorization has a character that HTTP does not allow";
  return `the connection failed: ${codeOf(cause) || messageOf(cause)}`;
}

/** What `read` makes of the response, or else the `result` timeout or error. A redirection is never followed. */
export async function exchange(
  { url, method, headers, body }: HttpRequest,
  timeout: string,
  cancelled: AbortSignal,
  read: (response: Response) => Promise<JsonObject>,
): Promise<JsonObject> {
  const aborter = new AbortController();
  const abort = () => aborter.abort();
  const timer = setTimeout(abort, milliseconds(timeout));
  cancelled.addEventListener("abort", abort);
  try {
    const { signal } = aborter;
    return await read(await fetch(url, { method, headers: [...headers], body, redirect: "manual", signal }));
  } catch (error) {
    if (!aborter.signal.aborted) return failure(describeError(error));
    const problem = cancelled.aborted ? "the call ended first" : `it did not answer within ${timeout}`;
    return { result: "timeout", problem };
  } finally {
    clearTimeout(timer);
    cancelled.removeEventListener("abort", abort);
  }
}
