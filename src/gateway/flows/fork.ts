/** One attempt of a call, as maximum_attempts counts them: a single target, or several that ring together. */
import { byForkGroup, MOST_BRANCHES } from "../../routing/fork-groups.js";
import type { Message } from "../../sip/message.js";
import type { ActiveConfiguration } from "../active-configuration.js";
import type { CompiledProfile } from "../compiled-profile.js";
import type { Core } from "../model.js";
import { targetsOf, type DialTarget, type LimitedAttempt } from "./destinations.js";

/** How many branches a call may have at a time, here and beyond. It keeps a routing loop from doubling at each turn. */
export const MAX_BREADTH = 60;

export function maxBreadthOf(invite: Message): number {
  const given = invite.all("max-breadth").filter((value) => /^\d+$/.test(value));
  return Math.max(1, Math.min(MAX_BREADTH, ...given.map(Number)));
}

export const profileOf = ({ attempt, nap }: DialTarget, { profiles }: ActiveConfiguration): CompiledProfile =>
  profiles.get(attempt.route.remapped_destination_leg_profile) ?? nap.profile;

/** An attempt that is still to come. One that hands the call to an application has no targets. */
export interface PlannedFork {
  readonly targets: DialTarget[];
  readonly handOver?: LimitedAttempt;
}

export const isEmpty = ({ targets, handOver }: PlannedFork): boolean => targets.length === 0 && !handOver;

/** The attempts, in order. A user's phones that do not ring with the others come after them, in turn. */
export function forksOf(
  attempts: readonly LimitedAttempt[],
  configuration: ActiveConfiguration,
  core: Pick<Core, "bindings">,
): PlannedFork[] {
  const isParallel = (target: DialTarget) => profileOf(target, configuration).settings.forking === "parallel";
  const forks: PlannedFork[] = [];
  for (const group of byForkGroup(attempts).slice(0, configuration.settings.maximum_attempts)) {
    if (group[0]?.application !== undefined) {
      forks.push({ targets: [], handOver: group[0] });
      continue;
    }
    const together: DialTarget[] = [];
    forks.push({ targets: together });
    for (const attempt of group) {
      const targets = targetsOf(attempt, configuration, core);
      const parallel = targets.filter(isParallel);
      const first = parallel.length > 0 ? parallel : targets.slice(0, 1);
      together.push(...first);
      for (const target of targets) if (!first.includes(target)) forks.push({ targets: [target] });
    }
  }
  return forks.filter((fork) => !isEmpty(fork));
}

/** The part of its Max-Breadth that a call gives the next of `waiting` branches. 0 if that has to wait for one to end. */
export function breadthFor(waiting: number, ringing: readonly { breadth: number }[], maxBreadth: number): number {
  const free = ringing.reduce((left, { breadth }) => left - breadth, maxBreadth);
  const room = Math.min(waiting, free, MOST_BRANCHES - ringing.length);
  return room > 0 ? Math.floor(free / room) : 0;
}
