/** Fulfils the look-up http. */
import type { Gateway } from "../../../schemas/gateway.js";
import { problemWith } from "../../routing/filters/http-routing.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import { complaintOf } from "../../util/failure.js";
import { equal, isObject, parseJson, type Json, type JsonObject } from "../../util/json.js";
import type { Call, Core } from "../model.js";
import type { Report, Service } from "../service.js";
import { LookUpFailures } from "./failures.js";
import { exchange, failure, readBody, statusProblem, TOO_LONG } from "./http-exchange.js";

type Settings = Gateway["http_routing"];

async function readAnswer(response: Response): Promise<JsonObject> {
  const body = await readBody(response);
  if (!response.ok) return failure(statusProblem(response));
  if (body === undefined) return failure(TOO_LONG);
  let answer: Json | undefined;
  complaintOf(() => (answer = parseJson(body)));
  if (!isObject(answer)) return failure(body === "" ? "its reply is empty" : "its reply is not a JSON object");
  return { reason: answer.reason, call: answer.call, naps: answer.naps, result: "ok" };
}

/** Asks the service of the filter http_routing. The `result` is ok, or else timeout or error with a `problem`. */
export function askService(settings: Settings, call: JsonObject, cancelled: AbortSignal): Promise<JsonObject> {
  const headers = new Map([["content-type", "application/json"]]);
  if (settings.authorization !== "") headers.set("authorization", settings.authorization);
  const request = { url: settings.url, method: "POST", headers, body: JSON.stringify(call) };
  return exchange(request, settings.timeout, cancelled, readAnswer);
}

export class HttpRoutingService implements Service {
  readonly lookUps: Service["lookUps"] = {
    http: (query, call, _request, settings) => this.ask(query, call, settings.http_routing),
  };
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

  private async ask(query: JsonObject, call: Call, settings: Settings): Promise<JsonObject> {
    const { failures } = this;
    const answer = await askService(settings, query, call.signal);
    const problem = problemWith(answer);
    if (problem === undefined) failures.succeeded();
    else if (!call.signal.aborted) failures.failed(call, problem);
    return { http: { ...answer, problem } };
  }
}
