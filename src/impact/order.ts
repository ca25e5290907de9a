/** Compares what two decisions do with a call, whatever the luck of the draw and the names of the routes. */
import type { ChangeKind } from "../../schemas/impact.js";
import { destinationOf } from "../routing/applications.js";
import { isFork } from "../routing/fork-groups.js";
import type { CallParams } from "../routing/types.js";
import { obtain } from "../util/maps.js";
import type { Routed, WeighedAttempt } from "./side.js";

export interface Choice {
  readonly attempt: WeighedAttempt;
  /** Equal for attempts that send the same call to the same NAP or application. */
  readonly identity: string;
  /** Of the lead among its tier, from 0 to 1. */
  readonly share: number;
}

/** Attempts that are tied, or that ring together, in a fixed order. */
export interface Tier {
  readonly choices: readonly Choice[];
  /** How many of them come within maximum_attempts. */
  readonly tried: number;
  readonly isFork?: boolean;
}

export interface Order {
  readonly reason: string;
  readonly tiers: readonly Tier[];
}

/** What a call brings along or is marked with, and no route sets. */
const UNSENT = ["emergency", "stir_result", "stir_attestation"];

export function identityOf(call: CallParams): string {
  const sent = Object.entries(call).filter(([key, value]) => value !== "" && !UNSENT.includes(key));
  return JSON.stringify(sent.sort(([a], [b]) => (a < b ? -1 : 1)));
}

function choicesOf(attempts: readonly WeighedAttempt[], identify: typeof identityOf): Choice[] {
  const weightOf = ({ weight = 1 }: WeighedAttempt) => (weight > 0 ? weight : 1);
  const total = attempts.reduce((sum, attempt) => sum + weightOf(attempt), 0);
  const identityIn = ({ call, application = "" }: WeighedAttempt) => identify(call) + application;
  return attempts
    .map((attempt) => ({ attempt, identity: identityIn(attempt), share: weightOf(attempt) / total }))
    .sort((a, b) => Number(a.identity > b.identity) - Number(a.identity < b.identity) || a.share - b.share);
}

/** Where one of a tier is tried, twins only add up their shares. */
function withoutTwins(choices: readonly Choice[]): Choice[] {
  const merged = new Map<string, Choice>();
  for (const choice of choices)
    merged.set(choice.identity, { ...choice, share: choice.share + (merged.get(choice.identity)?.share ?? 0) });
  return [...merged.values()];
}

export function orderOf({ reason, attempts }: Routed, most: number, identify = identityOf): Order {
  const tied = new Map<number, WeighedAttempt[]>();
  for (const attempt of attempts) if (!attempt.isSkipped) obtain(tied, attempt.tier, () => []).push(attempt);
  const groups = [...tied.values()].flatMap((group) => {
    const choices = choicesOf(group, identify);
    if (isFork(group)) return [choices.map((choice) => ({ ...choice, share: 1 }))];
    // A draw among twins has one outcome.
    const areTwins = choices[0]?.identity === choices.at(-1)?.identity;
    return areTwins ? choices.map((choice) => [{ ...choice, share: 1 }]) : [choices];
  });
  const tiers: Tier[] = [];
  let left = most;
  for (const choices of groups) {
    if (left <= 0) break;
    if (isFork(choices.map(({ attempt }) => attempt))) {
      tiers.push({ choices, tried: choices.length, isFork: true });
      left--;
      continue;
    }
    tiers.push({ choices: left === 1 ? withoutTwins(choices) : choices, tried: Math.min(left, choices.length) });
    left -= choices.length;
  }
  return { reason, tiers };
}

export const napsIn = (tier: Tier | undefined): string[] =>
  [...new Set(tier?.choices.map(({ attempt }) => destinationOf(attempt)))].sort();

export const conjunctionOf = (tier: Tier | undefined): string => (tier?.isFork ? " and " : " or ");

export function describeNaps(tier: Tier | undefined): string {
  const naps = napsIn(tier).join(conjunctionOf(tier));
  return tier?.isFork ? `${naps} together` : naps;
}

function leadersOf({ tiers: [first] }: Order): string {
  const identities = first?.choices.map(({ identity }) => identity) ?? [];
  return (first?.isFork ? identities : [...new Set(identities)]).join(conjunctionOf(first));
}

const sequenceOf = ({ tiers }: Order) =>
  tiers
    .map((tier) => `${tier.tried} ${tier.choices.map(({ identity }) => identity).join(conjunctionOf(tier))}`)
    .join("\n");
const sharesOf = ({ tiers }: Order) =>
  tiers.flatMap(({ choices }) => choices.map(({ share }) => share.toPrecision(9))).join();

export function kindOf(before: Order, after: Order): ChangeKind | undefined {
  if (before.reason !== after.reason) {
    if (before.reason === "ok") return "lost";
    return after.reason === "ok" ? "gained" : "refused";
  }
  if (leadersOf(before) !== leadersOf(after))
    return describeNaps(before.tiers[0]) === describeNaps(after.tiers[0]) ? "redialled" : "moved";
  if (sequenceOf(before) !== sequenceOf(after)) return "fallback";
  return sharesOf(before) === sharesOf(after) ? undefined : "share";
}
