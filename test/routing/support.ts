import { assumedStatus } from "../../src/deploy/simulate.js";
import { openRouter, route } from "../../src/routing/router.js";
import { seededRandom } from "../../src/util/random.js";
import { defer, SEED } from "../support/resources.js";
import { planOf, THREE_NAPS } from "../support/tree.js";

export const gateway = (settings) => ({ gateways: { gateway: settings } });

/** Files of one kind, from their text by name. */
export const files = (collection, texts) => ({
  file_dbs: {
    File_DB: { [collection]: Object.fromEntries(Object.entries(texts).map(([name, content]) => [name, { content }])) },
  },
});

export const to = (remapped_nap, custom_attributes = {}, more = {}) => ({ remapped_nap, custom_attributes, ...more });

export const napsOf = ({ attempts }) => attempts.map((attempt) => attempt.call?.nap ?? attempt.nap);

/** Returns a function that routes a call from pbx as the live gateway does, with seeded draws. */
export async function routerOf(bodies, filters = []) {
  const plan = planOf([THREE_NAPS, ...[bodies].flat()], filters);
  const router = await openRouter(plan.routing, filters);
  defer(() => router.close());
  const random = seededRandom(SEED);
  return async (given = "5550100", { nap_list = [], lookUp = () => ({}), ...more } = {}) => {
    const call = { nap: "pbx", called: "", calling: "", ...(typeof given === "string" ? { called: given } : given) };
    const naps = assumedStatus(plan, nap_list);
    return route(router, { call, params: {}, time: 0, naps, random, ...more }, lookUp);
  };
}

/** The percentage of calls that go to `nap` first. */
export async function shareOf(nap, decide, calls = 4000) {
  const decisions = [];
  while (decisions.length < calls) decisions.push(...(await Promise.all(Array.from({ length: 20 }, () => decide()))));
  return (100 * decisions.filter((decision) => napsOf(decision)[0] === nap).length) / calls;
}

const USUAL_RULES = `route_match :call_field_name => :called
  route_match :call_field_name => :calling
  route_match :call_field_name => :nap
  route_match :method => :match_nap_availability
  route_remap :call_field_name => :called, :route_field_name => :remapped_called
  route_remap :call_field_name => :nap, :route_field_name => :remapped_nap`;

/** A script whose class holds `body`, from line 3, and then `rules`. `head` shares line 1. */
export const scriptOf = (
  body = "",
  { head = "", rules = USUAL_RULES, init = "routes" } = {},
) => `require 'base_routing'; ${head}
class Lab < BaseRouting
  ${body}
  ${rules}
end
@@routing = Lab.new
def init_routes(routes)
  @@routing.init ${init}
end
def route(call, nap_list)
  @@routing.route call, nap_list
end
`;

/** A filter of that kind, with `call` at hand. Its code is on line 3 of a script. */
export const filterOf = (code, kind = "before") =>
  `${kind}_filter :method => :lab_${kind}; def lab_${kind}(params); call = params[:call]; ${code}\nparams; end\n`;

/**
 * A configuration that runs `content`, with a route to carrier and then one to backup unless `more` has others. Its
 * script has the longest time limit, so that a busy machine fails no call.
 */
export function withScript(content, { routing_scripts = {}, settings = {}, ...more } = {}) {
  return {
    routes: { first: to("carrier", { priority: "1" }), second: to("backup", { priority: "2" }) },
    routing_scripts: { "lab.rb": { content }, ...routing_scripts },
    ...gateway({ routing_script: "lab.rb", script_timeout: "5 seconds", ...settings }),
    ...more,
  };
}
