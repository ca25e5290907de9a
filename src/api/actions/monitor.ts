import { SEVERITIES } from "../../../schemas/gateway-alarms.js";
import { MOST_EVENTS } from "../../monitor/alarms.js";
import { renderMetrics } from "../../monitor/metrics.js";
import { SAMPLE_SECONDS } from "../../monitor/traffic-history.js";
import { hostsOf } from "../../runtime/naps.js";
import { isUsable } from "../../runtime/plan.js";
import { objectOf } from "../../util/json.js";
import { COUNT, listWith, replyWith, SWITCH, TEXT, type Action } from "./action.js";
import { callTraceActions } from "./call-trace.js";
import { refusalsAction } from "./refusals.js";

const ALARM = { id: COUNT, type: TEXT, severity: { enum: SEVERITIES }, subject: TEXT, message: TEXT, raised_at: TEXT };

function napState(isEnabled: boolean, isAvailable: boolean) {
  if (!isEnabled) return "disabled";
  return isAvailable ? "up" : "down";
}

export const monitorActions: Action[] = [
  ...callTraceActions,
  refusalsAction,
  {
    method: "GET",
    path: "/metrics",
    summary: "Metrics for Prometheus",
    needs: { status: "Read" },
    reply: "text/plain",
    async run(_request, services) {
      const { text, type } = await renderMetrics(services);
      return { body: Buffer.from(text), headers: { "Content-Type": type } };
    },
  },
  {
    method: "GET",
    path: "/alarms",
    summary: "Active alarms, worst first, and their history, newest first",
    needs: { status: "Read" },
    query: { limit: `Events of history to return: 100, or up to ${MOST_EVENTS}.` },
    reply: replyWith({
      active: listWith(replyWith(ALARM)),
      history: listWith(replyWith({ ...ALARM, sequence: COUNT, time: TEXT, state: { enum: ["raised", "cleared"] } })),
    }),
    run: ({ query }, { monitor: { alarms } }) => ({
      body: { active: alarms.active, history: alarms.history.slice(0, query.count("limit", 100, 0, MOST_EVENTS)) },
    }),
  },
  {
    method: "GET",
    path: "/status/naps",
    summary: "The health of every active NAP. An ASR covers 24 hours, and is absent without calls",
    needs: { status: "Read" },
    reply: replyWith({
      naps: listWith(
        replyWith({
          name: TEXT,
          state: { enum: ["up", "down", "disabled"] },
          polled: { ...SWITCH, description: "If not, up means only that calls are sent to it." },
          incoming_call_cnt: COUNT,
          outgoing_call_cnt: COUNT,
          "incoming_asr_percent?": COUNT,
          "outgoing_asr_percent?": COUNT,
        }),
      ),
    }),
    async run(_request, { host, deployer }) {
      const status = await host.status();
      const naps = deployer.active.plan.naps.map((nap) => {
        const { isAvailable = false, details = {} } = status?.naps.get(nap.name) ?? {};
        const asr = (direction: string) => {
          const statistics = objectOf(details[`asr_stats_${direction}_struct`]);
          return statistics.last_24h_call_cnt ? statistics.last_24h_asr_percent : undefined;
        };
        return {
          name: nap.name,
          state: napState(isUsable(nap), isAvailable),
          polled: nap.sip_cfg.poll_remote_proxy && hostsOf(nap).length > 0,
          incoming_call_cnt: details.inst_incoming_call_cnt ?? 0,
          outgoing_call_cnt: details.inst_outgoing_call_cnt ?? 0,
          incoming_asr_percent: asr("incoming"),
          outgoing_asr_percent: asr("outgoing"),
        };
      });
      return { body: { naps } };
    },
  },
  {
    method: "GET",
    path: "/status/history",
    summary: "The last hour of incoming calls, oldest first",
    needs: { status: "Read" },
    query: { start: "Only samples from this time on." },
    reply: replyWith({
      interval_seconds: COUNT,
      samples: listWith(
        replyWith({
          time: TEXT,
          active_call_cnt: COUNT,
          new_call_cnt: COUNT,
          answered_call_cnt: COUNT,
          unanswered_call_cnt: COUNT,
        }),
      ),
    }),
    run({ query }, { monitor }) {
      const start = query.time("start") ?? -Infinity;
      const samples = monitor.traffic.samples.filter(({ time }) => Date.parse(time) >= start);
      return { body: { interval_seconds: SAMPLE_SECONDS, samples } };
    },
  },
];
