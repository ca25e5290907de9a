/** What a configuration would do differently to every possible call. */
import { CHANGE_KINDS, IMPACT_SECTIONS, type Impact } from "../../../schemas/impact.js";
import { may, type Actor } from "../../access/rights.js";
import { buildInSteps, type Compiled } from "../../deploy/compile.js";
import { Failure, messageOf } from "../../util/failure.js";
import { inTurns } from "../../util/steps.js";
import type { Services } from "../request.js";
import { COUNT, FAULTS, listWith, OBJECT, replyWith, SWITCH, TEXT, type Action } from "./action.js";
import { AGAINST, baseNamed, configurationNamed } from "./configurations.js";

const SIDE = replyWith({
  "reason?": TEXT,
  "naps?": listWith(TEXT),
  "routes?": listWith(TEXT),
  "attempts?": listWith(
    replyWith({ route: TEXT, nap: TEXT, called: TEXT, calling: TEXT, tier: COUNT, share: { type: "number" } }),
  ),
  "settings?": OBJECT,
});

export const IMPACT = replyWith({
  complete: { ...SWITCH, description: "No call is routed differently but those in changes." },
  unproven: FAULTS,
  changes: listWith(
    replyWith({
      kind: { enum: CHANGE_KINDS },
      nap: TEXT,
      called: TEXT,
      "calling?": TEXT,
      "when?": TEXT,
      message: TEXT,
      before: SIDE,
      after: SIDE,
      example: { ...OBJECT, description: "A body for simulate." },
      "recent_calls?": COUNT,
    }),
  ),
});

async function impactBetween(services: Services, actor: Actor, before: Compiled, after: Compiled): Promise<Impact> {
  const { host, validator, clock } = services;
  for (const compiled of [before, after]) await validator.requireRoutable(compiled);
  const data = may(actor, "call_trace") ? services.data : undefined;
  if (data !== undefined) await host.flushRecentCalls();
  const { impactOf } = await import("../../deploy/impact/analyse.js");
  return impactOf(before.plan, after.plan, validator.filters, { now: clock.now(), data });
}

/** For a plan, which an analysis that fails must not stop. Undefined if the actor may not know. */
export async function impactOnActive(
  services: Services,
  actor: Actor,
  candidate: Compiled,
): Promise<Impact | undefined> {
  if (!IMPACT_SECTIONS.every((section) => may(actor, section))) return undefined;
  return impactBetween(services, actor, services.deployer.active, candidate).catch((error: unknown) => {
    if (!(error instanceof Failure)) throw error;
    return { complete: false, unproven: [{ path: "", message: messageOf(error) }], changes: [] };
  });
}

export const impactAction: Action = {
  method: "POST",
  path: "/configurations/{configuration}/impact",
  summary: "Compare what this configuration and another do to every possible call",
  needs: Object.fromEntries(IMPACT_SECTIONS.map((section) => [section, "Read"])),
  query: { against: AGAINST },
  reply: IMPACT,
  async run({ query, actor }, services, name) {
    const { validator, deployer, store } = services;
    const against = query.text("against") ?? "active";
    const base = against === "active" ? undefined : baseNamed(services, against);
    const before = base ? await inTurns(buildInSteps(base, store.blobs, validator.filters)) : deployer.active;
    const after = await validator.buildInTurns(configurationNamed(services, name), store.blobs);
    return { body: await impactBetween(services, actor, before, after) };
  },
};
