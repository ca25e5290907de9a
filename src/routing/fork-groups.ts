/** Routes that ring together, by their column fork_group. */
import { obtain } from "../util/maps.js";
import { quote } from "../util/words.js";
import type { RouteTable } from "./route-table.js";
import type { Attempt, Decision } from "./types.js";

export const FORK_GROUP = "fork_group";
/** Legs of one call that ring at a time. */
export const MOST_BRANCHES = 20;

/** Programs write a column with gaps as decimals. */
export const forkGroupIn = (text: string): number | undefined =>
  /^\d{1,9}(\.00?)?$/.test(text) ? Number(text) : undefined;

export const notAForkGroup = (text: string): string =>
  `${FORK_GROUP} ${quote(text)} must be a whole number from 0 to 999999999, or empty for a route that rings alone`;

const placeOf = ({ forkGroup }: Attempt) => forkGroup ?? Number.MAX_SAFE_INTEGER;

/** Among tied routes the lowest group leads, so that no draw decides whether a group is tried. */
function withTiesByGroup(attempts: readonly Attempt[]): Attempt[] {
  const tiers = new Map<number, Attempt[]>();
  for (const attempt of attempts) obtain(tiers, attempt.tier, () => []).push(attempt);
  return [...tiers.values()].flatMap((tied) => tied.sort((a, b) => placeOf(a) - placeOf(b)));
}

/** Makes each group a tier, in the place of its first route. A group that comes after a higher one is skipped. */
export function withForkGroups(decision: Decision, table: RouteTable): Decision {
  if (!table.plan.settings.route_forking) return decision;
  const faults: string[] = [];
  const marked = decision.attempts.map((attempt) => {
    // An application takes the caller's own leg, which cannot also wait for others.
    const text = attempt.application === undefined ? table.column(attempt.route, FORK_GROUP) : "";
    const forkGroup = forkGroupIn(text);
    if (text !== "" && forkGroup === undefined)
      faults.push(`The route ${quote(attempt.route.name)} rings alone: ${notAForkGroup(text)}`);
    return forkGroup === undefined ? attempt : { ...attempt, forkGroup };
  });
  const warnings = faults.length > 0 ? [...(decision.warnings ?? []), ...faults] : decision.warnings;
  if (marked.every(({ forkGroup }) => forkGroup === undefined)) return { ...decision, warnings };

  const tiers = new Map<string, Attempt[]>();
  const skipped: Attempt[] = [];
  const explanation = [...decision.explanation];
  let highest = 0;
  for (const attempt of withTiesByGroup(marked)) {
    const { forkGroup, tier, route } = attempt;
    const key = forkGroup === undefined ? `tier ${tier}` : `group ${forkGroup}`;
    if (forkGroup !== undefined && forkGroup < highest && !tiers.has(key)) {
      skipped.push(attempt);
      explanation.push(`Route "${route.name}" is skipped: its fork group ${forkGroup} comes after group ${highest}`);
      continue;
    }
    highest = Math.max(highest, forkGroup ?? 0);
    obtain(tiers, key, () => []).push(attempt);
  }
  const attempts = [...tiers.values()].flatMap((members, tier) => members.map((attempt) => ({ ...attempt, tier })));
  return { ...decision, attempts, skipped, explanation, warnings };
}

/** The attempts as maximum_attempts counts them: each alone, but those of a fork group together. */
export function byForkGroup<T extends Pick<Attempt, "forkGroup" | "tier">>(attempts: readonly T[]): T[][] {
  const groups: T[][] = [];
  let previous: T | undefined;
  for (const attempt of attempts) {
    const isSibling = attempt.forkGroup !== undefined && attempt.tier === previous?.tier;
    if (isSibling && attempt.forkGroup === previous?.forkGroup) groups.at(-1)?.push(attempt);
    else groups.push([attempt]);
    previous = attempt;
  }
  return groups;
}

/** Whether the attempts of one tier ring together, as against being tied. */
export const isFork = (tier: readonly Pick<Attempt, "forkGroup">[]): boolean =>
  tier.length > 1 && tier[0]?.forkGroup !== undefined;
