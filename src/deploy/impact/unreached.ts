/** Warns of routes that no call can reach. */
import { runsOwnCode } from "../../impact/doubts.js";
import { childOf } from "../../tree/element.js";
import { byName } from "../../util/maps.js";
import type { Compiled } from "../compile.js";
import { analyse, rowsIn } from "./analyse.js";

/** It has to try every kind of call, so a large table would hold up each check for a mere warning. */
const MOST_ROWS = 10_000;
const BUDGET = { states: 100_000, calls: 50_000 };

export async function warnOfUnreachedRoutes({ plan, compilation }: Compiled): Promise<void> {
  const naps = byName(plan.routing.naps);
  const stored = childOf(compilation.configuration, "routes");
  if (stored.size === 0 || rowsIn(plan) > MOST_ROWS || runsOwnCode(plan)) return;
  const { unreached = [] } = await analyse({ kind: "reach", now: Date.now() }, [plan], compilation.filters, BUDGET);
  for (const name of unreached) {
    const { nap, remapped_nap: target } = stored.get(name)?.values ?? {};
    const isOff = [nap, target].some((each) => typeof each === "string" && naps.get(each)?.isUsable === false);
    // A route without a NAP to go to has a warning of its own, and one from a disabled NAP is only resting.
    if (target && !isOff) compilation.warn(["routes", name], "no call can reach it");
  }
}
