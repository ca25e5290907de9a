/** Finding out what a configuration would do. */
import { element, list } from "../../../schemas/kit.js";
import { simulationSchema, type Simulation } from "../../../schemas/route-test.js";
import { configurationType } from "../../../schemas/tree.js";
import { demand, may, type Actor } from "../../access/rights.js";
import { visibleTo } from "../../access/visibility.js";
import type { Compiled } from "../../deploy/compile.js";
import { replay, type Replay } from "../../deploy/replay.js";
import { activeConfiguration, frozenConfiguration } from "../../deploy/revisions.js";
import { callOf } from "../../deploy/simulate.js";
import { invalid } from "../../deploy/validator.js";
import { MOST_RECENT_CALLS, readRecentCalls, type RecentCall } from "../../runtime/recent-calls.js";
import { diffInSteps } from "../../tree/diff.js";
import type { Element } from "../../tree/element.js";
import { existing } from "../../tree/resolve.js";
import { objectOf, type JsonObject } from "../../util/json.js";
import { inTurns } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import { inputOf, readBody } from "../body.js";
import type { Services } from "../request.js";
import { canRead } from "../tree-reads.js";
import { COUNT, FAULTS, listWith, OBJECT, replyWith, SWITCH, TEXT, type Action } from "./action.js";
import { FILE_CHANGE, MOST_FILES_COMPARED, withFileChanges } from "./file-changes.js";

const CHANGE = { op: { enum: ["add", "remove", "change"] }, path: TEXT, "before?": {}, "after?": {} };
export const CHANGES = listWith(replyWith({ ...CHANGE, ...FILE_CHANGE }));
export const TESTS = listWith(replyWith({ name: TEXT, passed: SWITCH, message: TEXT }));
const RATE = replyWith({ deck: TEXT, prefix: TEXT, rate: TEXT });
const TOTAL = replyWith({ before: TEXT, after: TEXT });
const DESTINATION = replyWith({ reason: TEXT, naps: listWith(TEXT), routes: listWith(TEXT) });
export const REPLAY = replyWith({
  replayed: COUNT,
  changed: COUNT,
  "cost?": TOTAL,
  "price?": TOTAL,
  changes: listWith(
    replyWith({ kind: TEXT, before: DESTINATION, after: DESTINATION, count: COUNT, examples: listWith(OBJECT) }),
  ),
  "fallbacks?": replyWith({
    changed: COUNT,
    changes: listWith(
      replyWith({ before: listWith(TEXT), after: listWith(TEXT), count: COUNT, examples: listWith(OBJECT) }),
    ),
  }),
});

const replaySchema = element({
  calls: list("Calls to route in place of the recent real ones.", simulationSchema.properties.call_params, {
    maxItems: MOST_RECENT_CALLS,
  }),
});
const readSimulation = inputOf<Simulation>(simulationSchema);
const readReplay = inputOf<{ calls: JsonObject[] }>(replaySchema);

export const configurationNamed = ({ store }: Services, name: string): Element =>
  existing(store.state.root, ["configurations", name]);

export const AGAINST = "active (the default), a configuration's name, or revision:N.";

/** What the parameter `against` names. Undefined if that is the active one, and there is none. */
export function baseNamed(services: Services, against = "active"): Element | undefined {
  const { root } = services.store.state;
  if (against === "active") return activeConfiguration(root, services.system);
  const revision = /^revision:(\d+)$/.exec(against)?.[1];
  if (revision === undefined) return configurationNamed(services, against);
  return frozenConfiguration(root, services.system, Number(revision));
}

export function changesBetween(before: Element | undefined, after: Element, actor: Actor): Promise<JsonObject[]> {
  return inTurns(diffInSteps(before, after, configurationType, { canRead: canRead(actor) }));
}

export async function replayRecent(
  { host, validator, deployer, data }: Services,
  candidate: Compiled,
): Promise<Replay> {
  await host.flushRecentCalls();
  return replay(validator, deployer.active, candidate, readRecentCalls(data));
}

export const configurationActions: Action[] = [
  {
    method: "POST",
    path: "/configurations/{configuration}/validate",
    summary: "Validate a configuration and run its route tests and route rules",
    needs: { configurations: "Read" },
    reply: replyWith({ message: TEXT, errors: FAULTS, warnings: FAULTS, tests: TESTS, "rules?": TESTS }),
    async run({ actor }, services, name) {
      const proof = await services.validator.review(configurationNamed(services, name), services.store.blobs);
      const faults = visibleTo(actor, proof);
      const failure = faults.errors.length > 0 ? invalid(`Validation of ${quote(name)}`, faults) : undefined;
      const tests = may(actor, "routes") ? proof.tests : [];
      const rules = may(actor, "routes") ? proof.rules : undefined;
      return {
        status: failure?.status,
        body: { message: failure?.message ?? `${quote(name)} is valid`, ...faults, tests, rules },
      };
    },
  },
  {
    method: "POST",
    path: "/configurations/{configuration}/simulate",
    summary: "Route a described call, without sending a packet",
    needs: { routes: "Read" },
    body: simulationSchema,
    query: { untyped: "The body is JSON made from YAML." },
    reply: replyWith({
      reason: TEXT,
      attempts: listWith(
        replyWith({ route: TEXT, nap: TEXT, called: TEXT, calling: TEXT, tier: COUNT, "cost?": RATE }),
      ),
      "price?": RATE,
      explanation: listWith(TEXT),
      output: listWith(TEXT),
      params: OBJECT,
      "warnings?": FAULTS,
    }),
    async run(request, services, name) {
      const simulation = readSimulation(await readBody(request));
      return {
        body: await services.validator.simulate(configurationNamed(services, name), services.store.blobs, simulation),
      };
    },
  },
  {
    method: "GET",
    path: "/configurations/{configuration}/diff",
    summary: "List how a configuration differs from another",
    needs: { configurations: "Read" },
    query: {
      against: AGAINST,
      lines: `yes adds the lines that differ, for ${MOST_FILES_COMPARED} text files of up to 1 MiB.`,
    },
    reply: replyWith({ changes: CHANGES }),
    async run({ query, actor }, services, name) {
      const base = baseNamed(services, query.text("against"));
      const edited = configurationNamed(services, name);
      const changes = await changesBetween(base, edited, actor);
      const versions = { before: base, after: edited, blobs: services.store.blobs };
      return { body: { changes: await withFileChanges(changes, versions, services.clock.now(), query.flag("lines")) } };
    },
  },
  {
    method: "POST",
    path: "/configurations/{configuration}/replay",
    summary: "Route recent calls by this configuration and by the active one, and list those that differ",
    needs: { routes: "Read" },
    body: replaySchema,
    reply: REPLAY,
    async run(request, services, name) {
      const body = await readBody(request);
      const { calls } = readReplay(body);
      const { validator, deployer, store, clock } = services;
      const candidate = await validator.buildInTurns(configurationNamed(services, name), store.blobs);
      if (objectOf(body.value).calls === undefined) {
        demand(request.actor, "call_trace");
        return { body: await replayRecent(services, candidate) };
      }
      return {
        body: await replay(
          validator,
          deployer.active,
          candidate,
          calls.map((call): RecentCall => [clock.now(), callOf(call), {}]),
        ),
      };
    },
  },
];
