/** What fork groups add to the analysis. Which routes ring together, and which are skipped, depends on what is down. */
import { byForkGroup, MOST_BRANCHES } from "../routing/fork-groups.js";
import type { Plan } from "../runtime/plan.js";
import type { Routed } from "./side.js";

/** Every outage of this many NAPs takes 62 calls. */
export const MOST_FORKED_NAPS = 6;

export const hasForkGroups = ({ attempts }: Routed): boolean =>
  attempts.some(({ forkGroup }) => forkGroup !== undefined);

/** The routes of such a group do not all ring at once, so their order matters. */
export const hasWideFork = ({ attempts }: Routed): boolean =>
  byForkGroup(attempts.filter(({ isSkipped }) => !isSkipped)).some((group) => group.length > MOST_BRANCHES);

/** Each way for some of the NAPs to be down, but not all. The smallest come first. */
export function outagesOf(naps: readonly string[]): string[][] {
  let subsets: string[][] = [[]];
  for (const nap of naps) subsets = subsets.flatMap((subset) => [subset, [...subset, nap]]);
  return subsets.filter(({ length }) => length > 0 && length < naps.length).sort((a, b) => a.length - b.length);
}

/** Equal for two plans in which the same phones ring together. */
export function phoneForkingOf({ profiles, naps, domains }: Plan): string {
  const parallel = profiles.flatMap(({ name, forking }) => (forking === "parallel" ? [name] : []));
  const phoneNaps = domains.flatMap(({ domain }) => domain.naps);
  const forked = naps.filter((nap) => phoneNaps.includes(nap.name) && parallel.includes(nap.default_profile));
  return domains.length === 0 ? "" : JSON.stringify([parallel, forked.map(({ name }) => name)]);
}
