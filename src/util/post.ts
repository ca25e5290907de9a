import { codeOf } from "./failure.js";
import type { Json } from "./json.js";

/** Rejects unless the answer is a 2xx. A redirection is not followed, since it would take `authorization` along. */
export async function postJson(url: string, authorization: string, body: Json, signal: AbortSignal): Promise<void> {
  const response = await fetch(url, {
    method: "POST",
    headers: { "Content-Type": "application/json", ...(authorization && { Authorization: authorization }) },
    body: JSON.stringify(body),
    redirect: "manual",
    signal,
  }).catch((error: unknown) => {
    // The error's own words can quote the URL or the header, and either may be secret.
    const code = error instanceof Error ? codeOf(error.cause) : "";
    throw new Error(signal.aborted ? "it did not answer in time" : `the request failed ${code}`.trim());
  });
  await response.body?.cancel();
  if (!response.ok) throw new Error(`it answered ${response.status}`);
}
