/** /metrics, worked out from status when it is asked for. A label is a configured name or one of a fixed few. */
import { SEVERITIES } from "../../schemas/gateway-alarms.js";
import type { Deployer } from "../deploy/deployer.js";
import type { RuntimeHost } from "../runtime/host.js";
import { isUsable } from "../runtime/plan.js";
import type { RuntimeStatus } from "../runtime/runtime.js";
import type { Clock } from "../util/clock.js";
import { listOf, objectOf, textOf, type Json, type JsonObject } from "../util/json.js";
import { VERSION } from "../util/package.js";
import { inTurns } from "../util/steps.js";
import { EXPOSITION_TYPE, textInSteps, type Family, type Row } from "./exposition.js";
import type { Monitor } from "./monitor.js";
import { unlessStuck } from "./timeout.js";

const DIRECTIONS = ["incoming", "outgoing"];

function family(type: string, name: string, help: string, rows: Iterable<Row>): Family {
  return { name: name.startsWith("process_") ? name : `trunkline_${name}`, help, type, rows };
}

const gauge = (name: string, help: string, rows: Iterable<Row>) => family("gauge", name, help, rows);
const counter = (name: string, help: string, rows: Iterable<Row>) => family("counter", `${name}_total`, help, rows);

function histogram(name: string, help: string, { buckets, count, sum }: JsonObject): Family {
  const rows = listOf(buckets)
    .map(objectOf)
    .map((bucket): Row => [bucket.count, { le: textOf(bucket.bound) }, "_bucket"]);
  return family("histogram", name, help, [
    ...rows,
    [count, { le: "+Inf" }, "_bucket"],
    [sum, {}, "_sum"],
    [count, {}, "_count"],
  ]);
}

function statusMetrics({ activeCalls, naps, details = {} }: RuntimeStatus) {
  const legs = objectOf(details.call_legs);
  const sip = objectOf(details.sip);
  const byDirection = (key: (direction: string) => string) =>
    DIRECTIONS.map((direction): Row => [legs[key(direction)], { direction }]);
  function* byNap(read: (nap: JsonObject, direction: string) => Json | undefined): Generator<Row> {
    for (const [nap, status] of naps)
      for (const direction of DIRECTIONS) yield [read(status.details, direction), { nap, direction }];
  }
  const ofAsr = (key: string) => byNap((nap, direction) => objectOf(nap[`asr_stats_${direction}_struct`])[key]);
  const asr = byNap((nap, direction) => {
    const { last_24h_call_cnt: calls, last_24h_asr_percent: percent } = objectOf(nap[`asr_stats_${direction}_struct`]);
    return calls ? Number(percent) / 100 : undefined;
  });
  const refused = Object.entries(objectOf(sip.refused_request_cnt)).map(([reason, count]): Row => [count, { reason }]);
  return [
    gauge("calls", "Calls in progress.", [[activeCalls]]),
    counter(
      "legs",
      "Call legs begun.",
      byDirection((direction) => `total_${direction}_legs`),
    ),
    counter(
      "legs_answered",
      "Call legs answered.",
      byDirection((direction) => `total_${direction}_legs_answered`),
    ),
    gauge(
      "nap_up",
      "Whether the NAP is available.",
      Array.from(naps, ([nap, { isAvailable }]) => [isAvailable, { nap }]),
    ),
    gauge(
      "nap_legs_active",
      "The NAP's legs in progress.",
      byNap((nap, direction) => nap[`inst_${direction}_call_cnt`]),
    ),
    counter("nap_legs", "The NAP's legs begun.", ofAsr("total_call_cnt")),
    counter("nap_legs_answered", "The NAP's legs answered.", ofAsr("total_answered_call_cnt")),
    gauge("nap_asr_ratio", "The share of the NAP's legs that were answered in the last 24 hours.", asr),
    gauge("sip_transactions", "SIP transactions under way.", [[sip.transaction_cnt]]),
    counter("sip_dropped_messages", "Input that was not usable SIP.", [[sip.dropped_message_cnt]]),
    counter("sip_refused_requests", "Requests refused before they became a call.", refused),
    gauge("spooled_records", "Call records that wait to be delivered.", [[objectOf(details.records).spooled_cnt]]),
  ];
}

function qualityMetrics({ naps }: RuntimeStatus) {
  const rows = (struct: string, read: (values: JsonObject) => Json | undefined) =>
    [...naps].flatMap(([nap, { details }]): Row[] =>
      details[struct] ? [[read(objectOf(details[struct])), { nap }]] : [],
    );
  const figure = (key: string, divisor = 1) =>
    rows("quality_struct", ({ [key]: value }) => (typeof value === "number" ? value / divisor : undefined));
  const isPoor = rows("quality_struct", ({ state }) => state === "poor");
  const tests = (key: string) => rows("test_call_struct", (values) => values[key]);
  return [
    gauge("nap_quality_poor", "Whether the NAP's audio is past a threshold.", isPoor),
    gauge("nap_packet_loss_ratio", "Mean packet loss of recent calls to the NAP.", figure("loss_percent", 100)),
    gauge("nap_round_trip_seconds", "Mean round-trip delay of recent calls to the NAP.", figure("round_trip_ms", 1000)),
    gauge("nap_mos", "Mean opinion score of recent calls to the NAP.", figure("mos")),
    counter("nap_test_calls", "Scheduled test calls to the NAP.", tests("total_cnt")),
    counter("nap_test_calls_failed", "Scheduled test calls to the NAP that failed.", tests("failed_cnt")),
  ];
}

function callMetrics({ causes, look_ups: lookUps, setup }: JsonObject) {
  const rows = (tally: Json | undefined, first: string, second: string) =>
    listOf(tally)
      .map(listOf)
      .map(([a, b, count]): Row => [count, { [first]: textOf(a), [second]: textOf(b) }]);
  return [
    counter("legs_ended", "Call legs ended, by cause.", rows(causes, "direction", "cause")),
    counter("look_ups", "Routing look-ups, by their result.", rows(lookUps, "kind", "result")),
    histogram(
      "call_setup_seconds",
      "From an incoming INVITE to ringing or, without that, the answer.",
      objectOf(setup),
    ),
  ];
}

export interface Measured {
  readonly system: string;
  readonly host: RuntimeHost;
  readonly deployer: Deployer;
  readonly monitor: Monitor;
  readonly clock: Clock;
}

function systemMetrics(
  { system, host, deployer, monitor }: Measured,
  isUp: boolean,
  signallingDelay: Json | undefined,
) {
  const { active } = monitor.alarms;
  const { revision, locked } = deployer.deployment;
  const { user, system: kernel } = process.cpuUsage();
  const alarms = SEVERITIES.map((severity): Row => [
    active.filter((alarm) => alarm.severity === severity).length,
    { severity },
  ]);
  const expiries = monitor.expiries.map(([certificate, time]): Row => [
    isFinite(time) ? time / 1000 : undefined,
    { certificate },
  ]);
  const requests = [...monitor.requests.counts].flatMap(([method, counts]) =>
    Array.from(counts, ([status, count]): Row => [count, { method, status: String(status) }]),
  );
  return [
    gauge("info", "Always 1.", [[1, { version: VERSION, system, configuration: deployer.active.plan.name }]]),
    gauge("revision", "The revision that new calls use.", [[revision]]),
    gauge("locked", "Whether new calls are refused by a lock.", [[locked]]),
    gauge("runtime_up", "Whether the runtime carries calls.", [[isUp]]),
    counter("runtime_restarts", "Crashes of the runtime.", [[host.restarts]]),
    gauge(
      "nap_enabled",
      "Whether the NAP is meant to carry calls.",
      deployer.active.plan.naps.map((nap) => [isUsable(nap), { nap: nap.name }]),
    ),
    gauge("alarms", "Active alarms.", alarms),
    gauge("certificate_expiry_timestamp_seconds", "When the certificate expires.", expiries),
    gauge("disk_free_bytes", "Room in the data directory.", [[monitor.disk.free]]),
    counter("api_requests", "API requests answered.", requests),
    histogram("api_request_seconds", "Time to answer an API request.", monitor.requests.seconds.summary()),
    gauge("event_loop_delay_seconds", "The longest recent wait for the thread.", [
      [monitor.loopDelay.read(), { thread: "api" }],
      [signallingDelay, { thread: "signalling" }],
    ]),
    counter("process_cpu_seconds", "Processor time used.", [[(user + kernel) / 1e6]]),
    gauge("process_resident_memory_bytes", "Resident memory.", [[process.memoryUsage.rss()]]),
    gauge("process_start_time_seconds", "When the process started.", [[Math.round(performance.timeOrigin / 1000)]]),
  ];
}

export async function renderMetrics(measured: Measured): Promise<{ text: string; type: string }> {
  const { host, clock } = measured;
  const [status, calls] = await Promise.all([
    unlessStuck(clock, host.status()),
    // A runtime that is down, or keeps no statistics, leaves the rest worth telling.
    unlessStuck(clock, host.operate("call_statistics")).then(objectOf, (): JsonObject => ({})),
  ]);
  const all = [
    ...systemMetrics(measured, status !== undefined, calls.loop_delay),
    ...(status ? [...statusMetrics(status), ...qualityMetrics(status)] : []),
    ...callMetrics(calls),
  ];
  return { text: await inTurns(textInSteps(all)), type: EXPOSITION_TYPE };
}
