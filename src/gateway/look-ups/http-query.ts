/** Fulfils the look-up http_query, which a script words itself. */
import type { Gateway } from "../../../schemas/gateway.js";
import { httpRequestOf, type HttpRequest } from "../../routing/http-query.js";
import { complaintOf, messageOf } from "../../util/failure.js";
import { parseJson, textOf, type Json, type JsonObject } from "../../util/json.js";
import type { Call, Core } from "../model.js";
import type { Report, Service } from "../service.js";
import { LookUpFailures } from "./failures.js";
import { exchange, failure, readBody, statusProblem, TOO_LONG } from "./http-exchange.js";

async function readAnswer(response: Response): Promise<JsonObject> {
  const body = await readBody(response);
  if (body === undefined) return failure(TOO_LONG);
  let json: Json | undefined;
  complaintOf(() => (json = parseJson(body)));
  const outcome = response.ok ? { result: "ok" } : failure(statusProblem(response));
  return { ...outcome, status: response.status, body, json };
}

/** The answer has nothing of the question, whose secrets would then reach traces. */
export async function askByScript(
  settings: Gateway["http_query"],
  query: JsonObject,
  cancelled: AbortSignal,
): Promise<JsonObject> {
  let request: HttpRequest;
  try {
    request = httpRequestOf(query, settings);
  } catch (error) {
    return failure(messageOf(error));
  }
  return exchange(request, settings.timeout, cancelled, readAnswer);
}

export class HttpQueryService implements Service {
  readonly lookUps: Service["lookUps"] = {
    http_query: (query, call, _request, settings) => this.ask(query, call, settings.http_query),
  };
  private readonly failures = new LookUpFailures("http_query");

  constructor(private readonly core: Pick<Core, "clock">) {}

  report({ conditions }: Report): void {
    conditions.push(...this.failures.conditions(this.core.clock.monotonic()));
  }

  private async ask(query: JsonObject, call: Call, settings: Gateway["http_query"]): Promise<JsonObject> {
    const answer = await askByScript(settings, query, call.signal);
    // For many services, 404 or 402 is an ordinary answer about one number.
    const isAnswer = answer.result === "ok" || [402, 403, 404].includes(Number(answer.status));
    if (isAnswer) this.failures.succeeded();
    else if (!call.signal.aborted) this.failures.failed(call, textOf(answer.problem));
    return { http_query: answer };
  }
}
