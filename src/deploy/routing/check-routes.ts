import type { Route } from "../../../schemas/route.js";
import { blocksOf, perBlock } from "../../routing/route-blocks.js";
import { usageIn, usageOf } from "../../routing/route-usage.js";
import type { Plan } from "../../runtime/plan.js";
import { childOf } from "../../tree/element.js";
import { isStepOver, type Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { Duplicates } from "./duplicates.js";

const goesBack = (route: Route) => route.remapped_nap !== "" && route.remapped_nap === route.nap;
const hasLoop = perBlock((block) => block.some(goesBack));
const BLOCKS_IN_A_STEP = 32;

function* checkStoredRoutes({ routing }: Plan, compilation: Compilation): Steps {
  const stored = childOf(compilation.configuration, "routes").size;
  const unusable = new Set(routing.naps.filter(({ isUsable }) => !isUsable).map(({ name }) => name));
  const isDeadEnd = (target: string) => (target === "" ? !routing.ruby : unusable.has(target));
  const deadEnds = [...(yield* usageOf(routing.routes)).remapped_nap].filter(isDeadEnd);
  const duplicates = new Duplicates(routing.routes, stored);

  function checkRoute(route: Route, twin: Route | undefined): void {
    const warn = (attribute: string, message: string) => compilation.warn(["routes", route.name, attribute], message);
    const target = route.remapped_nap;
    if (target === "" && !routing.ruby) warn("remapped_nap", "it has no outgoing NAP, so it carries no calls");
    if (goesBack(route)) warn("remapped_nap", `it sends calls back to their own NAP, ${quote(target)}`);
    if (unusable.has(target)) warn("remapped_nap", `${quote(target)} is disabled, or not a SIP NAP`);
    if (twin) warn("name", `it duplicates the route ${quote(twin.name)}`);
  }

  for (const [index, placed] of blocksOf(routing.routes).entries()) {
    const { start, block } = placed;
    if (start >= stored) return;
    if (index % BLOCKS_IN_A_STEP === 0) yield;
    const twins = yield* duplicates.add(placed);
    const { remapped_nap: targets } = yield* usageIn(block);
    if (twins.size === 0 && !deadEnds.some((name) => targets.has(name)) && !(yield* hasLoop(block))) continue;
    for (const route of block.slice(0, stored - start)) {
      checkRoute(route, twins.get(route));
      if (isStepOver()) yield;
    }
  }
}

export function* checkRoutes(plan: Plan, compilation: Compilation): Steps {
  const { routing, domains } = plan;
  yield* checkStoredRoutes(plan, compilation);

  // A script may send calls anywhere, and a route for any NAP takes calls from all of them.
  if (routing.ruby) return;
  const used = new Set(
    domains.flatMap(({ domain, registrars }) => [...domain.naps, ...registrars.map((registrar) => registrar.nap)]),
  );
  const usage = yield* usageOf(routing.routes);
  for (const name of usage.nap) used.add(name);
  for (const name of usage.remapped_nap) if (name !== "") used.add(name);
  for (const { name, messaging } of plan.naps)
    for (const route of messaging.routes) used.add(name).add(route.remapped_nap);
  for (const nap of used.has("") ? [] : routing.naps) {
    if (nap.isUsable && !used.has(nap.name)) compilation.warn(["naps", nap.name], "no route uses it");
  }
}
