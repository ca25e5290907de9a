/** Fulfils the look-up http. */
import { STATUS_CODES } from "node:http";
import type { Gateway } from "../../../schemas/gateway.js";
import { problemWith } from "../../routing/filters/http-routing.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import { milliseconds } from "../../util/duration.js";
import { codeOf, complaintOf, messageOf } from "../../util/failure.js";
import { equal, isObject, parseJson, type Json, type JsonObject } from "../../util/json.js";
import type { Call, Core } from "../model.js";
import type { Report, Service } from "../service.js";
import { LookUpFailures } from "./failures.js";

type Settings = Gateway["http_routing"];

const LONGEST_REPLY = 65_536;

const failure = (problem: string) => ({ result: "error", problem });

/** No problem quotes the body, which may repeat the credentials. */
async function readAnswer(response: Response): Promise<JsonObject> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const body: AsyncIterable<Uint8Array> | null = response.body;
  for await (const chunk of body ?? []) {
    length += chunk.length;
    if (length > LONGEST_REPLY) break;
    chunks.push(chunk);
  }
  const { ok, status } = response;
  if (!ok) return failure(`it answered ${status} ${STATUS_CODES[status] ?? ""}`.trimEnd());
  if (length > LONGEST_REPLY) return failure("its reply is longer than 64 KiB");
  let answer: Json | undefined;
  complaintOf(() => (answer = parseJson(Buffer.concat(chunks).toString())));
  if (!isObject(answer)) return failure(length === 0 ? "its reply is empty" : "its reply is not a JSON object");
  return { reason: answer.reason, call: answer.call, naps: answer.naps, result: "ok" };
}

/** An error of the network has a cause. Any other is of the request, and its message quotes the URL or the header. */
function describeError(error: unknown): string {
  const cause = typeof error === "object" && error !== null && "cause" in error ? error.cause : undefined;
  if (cause === undefined || codeOf(cause) === "ERR_INVALID_URL")
    return "its url has a user or a password, or its url or authorization has a character that HTTP does not allow";
  return `the connection failed: ${codeOf(cause) || messageOf(cause)}`;
}

/** Asks the service of the filter http_routing. The `result` is ok, or else timeout or error with a `problem`. */
export async function askService(settings: Settings, call: JsonObject, cancelled: AbortSignal): Promise<JsonObject> {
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
      redirect: "manual",
      signal: aborter.signal,
    });
    return await readAnswer(response);
  } catch (error) {
    if (!aborter.signal.aborted) return failure(describeError(error));
    const problem = cancelled.aborted ? "the call ended first" : `it did not answer within ${settings.timeout}`;
    return { result: "timeout", problem };
  } finally {
    clearTimeout(timer);
    cancelled.removeEventListener("abort", abort);
  }
}

export class HttpRoutingService implements Service {
  readonly lookUps = { http: (query: JsonObject, call: Call) => this.ask(query, call) };
  private settings: Settings | undefined;
  private failures = new LookUpFailures("http_routing");

  constructor(private readonly core: Pick<Core, "clock">) {}

  /** What was wrong under other settings says nothing of these. */
  prepare({ routing }: Plan): PreparedPlan {
    const settings = routing.settings.http_routing;
    const commit = () => {
      if (!equal(settings, this.settings)) this.failures = new LookUpFailures("http_routing");
      this.settings = settings;
    };
    return { commit, discard: () => undefined };
  }

  report({ conditions }: Report): void {
    conditions.push(...this.failures.conditions(this.core.clock.monotonic()));
  }

  private async ask(query: JsonObject, call: Call): Promise<JsonObject> {
    const { failures } = this;
    const answer = await askService(call.configuration.settings.http_routing, query, call.signal);
    const problem = problemWith(answer);
    if (problem === undefined) failures.succeeded();
    else if (!call.signal.aborted) failures.failed(call, problem);
    return { http: { ...answer, problem } };
  }
}
