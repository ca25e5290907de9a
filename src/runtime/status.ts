/** Counters under the names that vendor clients and scripts expect. What nothing measures is left out. */
import type { Nap } from "../../schemas/nap.js";
import type { JsonObject, MutableJson } from "../util/json.js";
import { percent, twoWay, type Traffic, type TwoWay } from "./traffic.js";

export const yesNo = (value: boolean): string => (value ? "Yes" : "No");

/** What is known of one NAP. */
export interface NapFacts {
  readonly isAvailable: boolean;
  readonly isRegistered: boolean;
  readonly isCongested: boolean;
  readonly refusedInPeriod: number;
  readonly traffic: TwoWay;
  /** Legs ended, by who ended them and then by cause. */
  readonly drops: Readonly<Record<"local" | "remote" | "system", ReadonlyMap<string, number>>>;
}

export function idleFacts(isAvailable: boolean): NapFacts {
  const drops = {
    local: new Map<string, number>(),
    remote: new Map<string, number>(),
    system: new Map<string, number>(),
  };
  return { isAvailable, isRegistered: false, isCongested: false, refusedInPeriod: 0, traffic: twoWay(), drops };
}

function asrStatistics({ totals }: Traffic, now: number): JsonObject {
  const { ever } = totals.outcomes;
  const { current_hour: current, last_hour: last, last_24h: day } = totals.outcomes.periods(now);
  return {
    total_call_cnt: totals.started,
    total_accepted_call_cnt: totals.accepted,
    total_answered_call_cnt: totals.answered,
    global_asr_percent: percent(ever.total, ever.count),
    current_hour_call_cnt: current.count,
    current_hour_asr_percent: percent(current.total, current.count),
    last_hour_call_cnt: last.count,
    last_hour_asr_percent: percent(last.total, last.count),
    last_24h_call_cnt: day.count,
    last_24h_asr_percent: percent(day.total, day.count),
  };
}

/** `name` makes a key from the kind of rate: "", "_accepted" or "_answered". */
function rates({ totals }: Traffic, now: number, name: (kind: string) => string): JsonObject {
  const all = { "": totals.startRate, _accepted: totals.acceptRate, _answered: totals.answerRate };
  return Object.fromEntries(
    Object.entries(all).flatMap(([kind, rate]) => [
      [name(kind), rate.at(now)],
      [`${name(kind)}_highest`, rate.highest],
    ]),
  );
}

function capacity(nap: Nap, { isAvailable, traffic }: NapFacts, gatewayLimit: number) {
  const limits = nap.call_rate_limiting;
  const total = limits.maximum_simultaneous_total_calls || gatewayLimit;
  const busy = traffic.incoming.active + traffic.outgoing.active;
  return {
    signaling_type: nap.signaling_type,
    availability_percent: isAvailable ? 100 : 0,
    available_cnt: isAvailable ? Math.max(0, total - busy) : 0,
    unavailable_cnt: isAvailable ? 0 : total,
    usage_percent: Math.max(
      percent(busy, total),
      percent(traffic.outgoing.active, limits.maximum_simultaneous_outgoing_calls),
    ),
    inst_incoming_call_cnt: traffic.incoming.active,
    inst_outgoing_call_cnt: traffic.outgoing.active,
  };
}

/** It is made for every NAP every second, so its keys are written out: spread or computed ones cost many times more. */
export function napStatus(nap: Nap, facts: NapFacts, gatewayLimit: number, now: number): MutableJson {
  const { incoming, outgoing } = facts.traffic;
  const used = capacity(nap, facts, gatewayLimit);
  return {
    signaling_type: used.signaling_type,
    availability_percent: used.availability_percent,
    available_cnt: used.available_cnt,
    unavailable_cnt: used.unavailable_cnt,
    usage_percent: used.usage_percent,
    inst_incoming_call_cnt: used.inst_incoming_call_cnt,
    inst_outgoing_call_cnt: used.inst_outgoing_call_cnt,
    availability_detection_struct: {
      poll_remote_proxy: yesNo(nap.sip_cfg.poll_remote_proxy),
      is_available: yesNo(facts.isAvailable),
    },
    registration_struct: {
      register_to_proxy: yesNo(nap.sip_cfg.registration_parameters.register_to_proxy),
      registered: yesNo(facts.isRegistered),
    },
    call_congestion: facts.isCongested,
    call_congestion_period_dropped_calls: facts.refusedInPeriod,
    inst_incoming_call_cnt_answered: incoming.talking,
    inst_incoming_call_cnt_in_progress: incoming.active - incoming.talking,
    inst_outgoing_call_cnt_answered: outgoing.talking,
    inst_incoming_call_rate: incoming.totals.startRate.at(now),
    inst_incoming_call_rate_highest: incoming.totals.startRate.highest,
    inst_incoming_call_rate_accepted: incoming.totals.acceptRate.at(now),
    inst_incoming_call_rate_accepted_highest: incoming.totals.acceptRate.highest,
    inst_incoming_call_rate_answered: incoming.totals.answerRate.at(now),
    inst_incoming_call_rate_answered_highest: incoming.totals.answerRate.highest,
    inst_outgoing_call_rate: outgoing.totals.startRate.at(now),
    inst_outgoing_call_rate_highest: outgoing.totals.startRate.highest,
    inst_outgoing_call_rate_accepted: outgoing.totals.acceptRate.at(now),
    inst_outgoing_call_rate_accepted_highest: outgoing.totals.acceptRate.highest,
    inst_outgoing_call_rate_answered: outgoing.totals.answerRate.at(now),
    inst_outgoing_call_rate_answered_highest: outgoing.totals.answerRate.highest,
    asr_stats_incoming_struct: asrStatistics(incoming, now),
    asr_stats_outgoing_struct: asrStatistics(outgoing, now),
    local_drop_stats: Object.fromEntries(facts.drops.local),
    remote_drop_stats: Object.fromEntries(facts.drops.remote),
    system_drop_stats: Object.fromEntries(facts.drops.system),
    reset_stats: "No",
    reset_asr_stats: "No",
    reset_nap_drop_stats: "No",
  };
}

/** A NAP's status as routing scripts see it: flat, under the names of the vendor's scripts. */
export function scriptFields(nap: Nap, facts: NapFacts, gatewayLimit: number, now: number): JsonObject {
  const { totals } = facts.traffic.outgoing;
  const used = capacity(nap, facts, gatewayLimit);
  const fields: MutableJson = {
    ...used,
    unused_shared_percent: facts.isAvailable ? 100 - used.usage_percent : 0,
    call_congestion: facts.isCongested,
    total_incoming_call_cnt: facts.traffic.incoming.totals.started,
    asr_statistics_struct_global_asr_percent: percent(totals.outcomes.ever.total, totals.outcomes.ever.count),
    asr_statistics_struct_total_outgoing_call_cnt: totals.outcomes.ever.count,
    availability_detection_struct_poll_remote_proxy: nap.sip_cfg.poll_remote_proxy,
    availability_detection_struct_is_available: facts.isAvailable,
    registration_struct_register_to_proxy: nap.sip_cfg.registration_parameters.register_to_proxy,
    registration_struct_registered: facts.isRegistered,
  };
  for (const [period, { count, total }] of Object.entries(totals.outcomes.periods(now))) {
    fields[`asr_statistics_struct_${period}_asr_percent`] = percent(total, count);
    fields[`asr_statistics_struct_${period}_outgoing_call_cnt`] = count;
  }
  return fields;
}

/** The `call_legs` of GET /status. `all` counts both directions together. */
export function legsStatus({ incoming, outgoing }: TwoWay, all: Traffic, now: number): JsonObject {
  const result: MutableJson = { reset_stats: "No" };
  for (const [name, traffic] of Object.entries({ incoming_legs: incoming, outgoing_legs: outgoing, call_legs: all })) {
    const { active, talking, totals } = traffic;
    Object.assign(
      result,
      rates(traffic, now, (kind) => `${name}${kind}_rate`),
      {
        [name]: active,
        [`${name}_highest`]: totals.mostActive,
        [`${name}_setup`]: active - talking,
        [`${name}_answered`]: talking,
        [`${name}_answered_highest`]: totals.mostTalking,
        [`total_${name}`]: totals.started,
        [`total_${name}_accepted`]: totals.accepted,
        [`total_${name}_answered`]: totals.answered,
      },
    );
  }
  return result;
}
