/** The standard scripts and filters, run for a Ruby script on the call as it has it. */
import { listOf, objectOf, textOf, type Json, type JsonObject } from "../../util/json.js";
import { LONGEST_NUMBER } from "../../util/regex.js";
import { markEmergency, unlessEmergency } from "../emergency.js";
import { candidateOf, ordered, preRemap, redraw, type Drawn } from "../engine.js";
import type { Routing } from "../filter.js";
import { withDynamicRoutes } from "../filters/enum-called-remap.js";
import { authorizationQuery } from "../filters/radius-authorization.js";
import { labelRouting, requestedUser } from "../filters/standard.js";
import { findFilter } from "../find-filter.js";
import { compileRemap } from "../numbers.js";
import { describeRate } from "../rates.js";
import { belowAsrThreshold, byAsr, standardScript } from "../scripts.js";
import { callOf, drawnOf, flatten } from "./flat-routes.js";

type Step = (input: JsonObject, routing: Routing) => Json;

/** Each route as its place among those that the script sent, or whole if it is new, with its tier and weight. */
function describe(result: readonly Drawn[], sent: readonly Drawn[]): Json {
  const places = new Map(sent.map(({ route }, place) => [route, place]));
  return result.map(({ route, tier, weight }) => [places.get(route) ?? flatten(route), tier, weight]);
}

const filterOf = ({ name }: JsonObject) => findFilter(textOf(name), []);

export const STEPS: Readonly<Record<string, Step>> = {
  remap: ({ rule, value, host }) => compileRemap(textOf(rule))(textOf(value).slice(0, LONGEST_NUMBER), textOf(host)),
  below_asr_threshold: ({ nap }, routing) => belowAsrThreshold(textOf(nap), routing),
  rate({ nap }, { rates }) {
    const rate = typeof nap === "string" ? rates.cost(nap) : rates.price();
    return rate ? describeRate(rate) : null;
  },
  authorization_query: (_input, { call }) => authorizationQuery(call),
  label(_input, routing) {
    const isOn = routing.table.plan.settings.filters.some((name) => name.replace(/\.rb$/, "") === labelRouting.name);
    if (isOn) labelRouting.before?.(routing);
    return routing.label;
  },
  dynamic_routes({ routes }, routing) {
    const sent = listOf(routes).map(drawnOf);
    return describe(redraw(sent, [{ name: "dynamic_routes", after: withDynamicRoutes }], routing), sent);
  },
  order({ name, routes }, routing) {
    const sent = listOf(routes).map(drawnOf);
    const candidates = sent.map(({ route }) => candidateOf(route, routing.table));
    const script = name === "asr" ? byAsr : standardScript(textOf(name));
    return describe(ordered(script?.(candidates, routing) ?? candidates, routing.request.random), sent);
  },
  draw({ routes, weights }, { request }) {
    const sent = listOf(routes).map(drawnOf);
    const candidates = sent.map(({ route }, at) => ({ route, rank: [], weight: Number(listOf(weights)[at]) || 0 }));
    return describe(ordered(candidates, request.random), sent);
  },
  before(input, routing) {
    const filter = filterOf(input);
    const verdict = unlessEmergency(filter.before?.(routing), routing);
    // The gateway applied called_pre_remap to the number that ruri has just replaced.
    if (filter.name === "ruri" && requestedUser(routing.call)) {
      const dialled = routing.call.called;
      if (dialled.length <= LONGEST_NUMBER) preRemap(routing);
      markEmergency(routing, dialled);
    }
    const lookUp = verdict && "lookUp" in verdict ? { ...verdict.lookUp } : undefined;
    const refuse = verdict && "refuse" in verdict ? verdict.refuse : undefined;
    return { call: routing.call, params: routing.params, label: routing.label, look_up: lookUp, refuse };
  },
  after(input, routing) {
    const sent = listOf(input.routes).map(drawnOf);
    return describe(redraw(sent, [filterOf(input)], routing), sent);
  },
  after_remap: (input, routing) =>
    listOf(input.out_calls).map((given, at) => {
      const attempt = { ...drawnOf(listOf(input.routes)[at], at), call: callOf(objectOf(given)) };
      filterOf(input).afterRemap?.(attempt, routing);
      return attempt.call;
    }),
};
