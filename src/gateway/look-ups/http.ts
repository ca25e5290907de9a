import type { Gateway } from "../../../schemas/gateway.js";
import { milliseconds } from "../../util/duration.js";
import { isObject, parseJson, type JsonObject } from "../../util/json.js";
import type { Service } from "../service.js";

const LONGEST_REPLY = 65_536;

async function readText(response: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const body: AsyncIterable<Uint8Array> | null = response.body;
  for await (const chunk of body ?? []) {
    if ((length += chunk.length) > LONGEST_REPLY) throw new Error("the reply is too long");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** Asks the service of the filter http_routing. The `result` is ok, timeout or error. */
export async function askService(
  settings: Gateway["http_routing"],
  call: JsonObject,
  cancelled: AbortSignal,
): Promise<JsonObject> {
  const aborter = new AbortController();
  const abort = () => aborter.abort();
  const timer = setTimeout(abort, milliseconds(settings.timeout));
  cancelled.addEventListener("abort", abort);
  try {
    const headers = {
      "Content-Type": "application/json",
      ...(settings.authorization !== "" && { Authorization: settings.authorization }),
    };
    const response = await fetch(settings.url, {
      method: "POST",
      headers,
      body: JSON.stringify(call),
      redirect: "error",
      signal: aborter.signal,
    });
    const answer = parseJson(await readText(response));
    return response.ok && isObject(answer)
      ? { reason: answer.reason, call: answer.call, naps: answer.naps, result: "ok" }
      : { result: "error" };
  } catch {
    return { result: aborter.signal.aborted ? "timeout" : "error" };
  } finally {
    clearTimeout(timer);
    cancelled.removeEventListener("abort", abort);
  }
}

export const httpRouting: Service = {
  lookUps: {
    http: async (query, call) => ({ http: await askService(call.directory.settings.http_routing, query, call.signal) }),
  },
};
