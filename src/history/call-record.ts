/** From a call's legs to the one record that users see. */
import type { CallAttempt, CallRecord } from "../../schemas/call-record.js";
import { legName } from "../cdr/variables.js";
import { DECIMALS, formatAmount } from "../rating/money.js";
import { cause as causeNamed, findCause } from "../routing/causes.js";
import type { CallLine, LegLine } from "./call-line.js";

/** A leg's line, with names. */
export function legOf([identity, numbers, times, ending, charges, quality]: LegLine) {
  const [isIncoming, id, callId, nap, route] = identity;
  const [called, calling] = numbers;
  const [startedAt, alertedAt, answeredAt, endedAt] = times;
  const [cause, source] = ending;
  const [cost = null, price = null, billedSeconds = null, destination = "", currency = ""] = charges || [];
  const ringsAt = alertedAt || answeredAt;
  return {
    isIncoming: isIncoming === 1,
    id,
    callId,
    nap,
    route,
    called,
    calling,
    startedAt,
    alertedAt,
    answeredAt,
    endedAt,
    seconds: answeredAt === 0 ? 0 : Math.round(Math.max(0, endedAt - answeredAt) / 1000),
    pddMilliseconds: ringsAt === 0 ? null : Math.max(0, ringsAt - startedAt),
    cause,
    source,
    cost,
    price,
    billedSeconds,
    destination,
    currency,
    quality,
  };
}
export type HistoryLeg = ReturnType<typeof legOf>;

export interface Parties {
  /** The caller's leg. A call that the gateway placed has none, and `chosen` stands in. */
  readonly first: HistoryLeg;
  readonly attempts: readonly HistoryLeg[];
  /** The first attempt that was answered, or else the one whose failure the caller got. */
  readonly chosen: HistoryLeg | undefined;
}

const NOT_SELECTED = causeNamed("non_selected_user_clearing").code;

/** It rang together with the leg that decided the call, and was ended for that. */
export const hasLost = ({ cause, source }: HistoryLeg): boolean => cause === NOT_SELECTED && source !== "TermInd";

function chosenOf(attempts: readonly HistoryLeg[], caller: HistoryLeg | undefined): HistoryLeg | undefined {
  const contenders = attempts.filter((leg) => !hasLost(leg));
  const answered = (legs: readonly HistoryLeg[]) => legs.find((leg) => leg.answeredAt !== 0);
  // The caller's leg has the route of the best failure, which in a fork need not be the last.
  const failed = contenders.findLast((leg) => leg.route === caller?.route) ?? contenders.at(-1);
  return answered(contenders) ?? answered(attempts) ?? failed ?? attempts.at(-1);
}

export function partiesOf([, , , , , lines]: CallLine): Parties {
  const legs = lines.map(legOf).sort((a, b) => a.startedAt - b.startedAt || a.id - b.id);
  const attempts = legs.filter((leg) => !leg.isIncoming);
  const caller = legs.find((leg) => leg.isIncoming);
  const chosen = chosenOf(attempts, caller);
  const first = caller ?? chosen;
  if (!first) throw new Error("the call has no legs");
  return { first, attempts, chosen };
}

export function billionthsOf(amount: string): bigint {
  const [whole = "", fraction = ""] = amount.split(".");
  return BigInt(whole + fraction.padEnd(DECIMALS, "0").slice(0, DECIMALS));
}

/** What every outgoing leg cost, those of transfers too. */
export function costOf({ attempts }: Parties): bigint | undefined {
  let sum: bigint | undefined;
  for (const { cost } of attempts) if (cost !== null) sum = (sum ?? 0n) + billionthsOf(cost);
  // A free attempt that failed must not make a call that went on without a rate look free.
  return attempts.some((leg) => leg.answeredAt !== 0 && leg.cost === null) && sum === 0n ? undefined : sum;
}

export const destinationOf = ({ first, chosen }: Parties): string => first.destination || (chosen?.destination ?? "");

export const MIXED = "mixed";

export function currencyOf({ first, attempts }: Parties): string {
  let currency = first.currency;
  for (const leg of attempts) {
    if (leg.answeredAt === 0 || leg.currency === "") continue;
    currency = currency === "" || currency === leg.currency ? leg.currency : MIXED;
  }
  return currency;
}

export const causeName = (code: number): string => findCause(code)?.name ?? "";

const timeOf = (time: number) => new Date(time).toISOString();

function shown(leg: HistoryLeg): CallAttempt {
  const [codec = "", mos = null, lost = null, jitter = null] = leg.quality || [];
  return {
    leg_id: legName(leg.id),
    call_id: leg.callId,
    nap: leg.nap,
    route: leg.route,
    called: leg.called,
    calling: leg.calling,
    start_time: timeOf(leg.startedAt),
    alert_time: leg.alertedAt === 0 ? null : timeOf(leg.alertedAt),
    answer_time: leg.answeredAt === 0 ? null : timeOf(leg.answeredAt),
    end_time: timeOf(leg.endedAt),
    answered: leg.answeredAt !== 0,
    seconds: leg.seconds,
    billed_seconds: leg.billedSeconds,
    pdd: leg.pddMilliseconds === null ? null : leg.pddMilliseconds / 1000,
    cause: causeName(leg.cause),
    cause_code: leg.cause,
    cost: leg.cost,
    price: leg.price,
    quality: leg.quality ? { codec, mos, lost_packets: lost, jitter_ms: jitter } : null,
  };
}

function endedBy({ first, attempts, chosen }: Parties): CallRecord["ended_by"] {
  if (first.source === "TermInd") return first.isIncoming ? "caller" : "callee";
  const last = attempts.findLast((leg) => leg.answeredAt !== 0 && !hasLost(leg)) ?? chosen;
  return first.source !== "Engine" && last?.source === "TermInd" ? "callee" : "gateway";
}

export function recordOf(line: CallLine, system: string): CallRecord {
  const [, session, revision, , digits] = line;
  const parties = partiesOf(line);
  const { first, attempts, chosen } = parties;
  const cost = costOf(parties);
  const decimals = chosen?.cost?.split(".")[1]?.length;
  return {
    session_id: session,
    system,
    revision: revision || null,
    ...shown(first),
    nap: first.isIncoming ? first.nap : "",
    route: chosen?.route || first.route,
    cost: cost === undefined ? null : formatAmount(cost, decimals),
    outgoing_nap: chosen?.nap ?? "",
    sent_called: chosen?.called ?? "",
    sent_calling: chosen?.calling ?? "",
    ended_by: endedBy(parties),
    destination: destinationOf(parties),
    currency: currencyOf(parties),
    collected_digits: digits,
    attempts: attempts.map(shown),
  };
}
