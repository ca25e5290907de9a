import type { FromSchema } from "json-schema-to-ts";
import { choice, element } from "../../../schemas/kit.js";
import { audit, onRecord } from "../../access/audit.js";
import type { RuntimeStatus } from "../../runtime/runtime.js";
import { elementAt, pathText, type Path } from "../../tree/element.js";
import { existing } from "../../tree/resolve.js";
import { Failure } from "../../util/failure.js";
import { objectOf, textOf } from "../../util/json.js";
import { VERSION } from "../../util/package.js";
import { quote } from "../../util/words.js";
import { inputOf, readBody } from "../body.js";
import { done, shown, type ApiRequest, type Reply, type Services } from "../request.js";
import { COUNT, listWith, OBJECT, replyWith, SWITCH, TEXT, type Action } from "./action.js";
import { CANARY } from "./canary-reply.js";

const STATUS = replyWith({
  system: replyWith({
    name: TEXT,
    version: TEXT,
    active_configuration: TEXT,
    revision: COUNT,
    locked: SWITCH,
    "confirm_by?": TEXT,
    "reverted?": replyWith({ revision: COUNT, configuration: TEXT, time: TEXT, reason: TEXT }),
    runtime: replyWith({ name: TEXT, state: { enum: ["running", "failed"] }, "problem?": TEXT, restarts: COUNT }),
  }),
  naps: replyWith({
    available_nap_cnt: COUNT,
    unavailable_nap_cnt: COUNT,
    available_nap_list: replyWith({ name: listWith(TEXT) }),
  }),
  calls: replyWith({ active_call_cnt: COUNT }),
  "canary?": CANARY,
  "call_legs?": OBJECT,
  "snmp?": OBJECT,
  "syslog_log?": OBJECT,
  "syslog_records?": OBJECT,
  "store?": replyWith({ available: SWITCH, "problem?": TEXT }),
  "nodes?": {
    ...OBJECT,
    additionalProperties: replyWith({ state: { enum: ["up", "stopped", "lost"] }, heartbeat: TEXT, version: TEXT }),
  },
});

const reset = (what: string) => choice(`Yes sets ${what} to zero.`, ["No", "Yes"]);
const resetSchema = element({
  reset_stats: reset("all counters"),
  reset_asr_stats: reset("the call counters"),
  reset_nap_drop_stats: reset("the drop counters"),
  reset_rtp_stats: reset("the counters of anchored audio"),
});
const readReset = inputOf<FromSchema<typeof resetSchema>>(resetSchema);

const stateSchema = element({
  state: choice("An inactive server gets only polls, until it is made active or the gateway restarts.", [
    "",
    "Active",
    "Inactive",
    "active",
    "inactive",
  ]),
});
const readState = inputOf<FromSchema<typeof stateSchema>>(stateSchema);

const activeName = ({ store, system }: Services) =>
  textOf(elementAt(store.state.root, ["systems", system])?.values.active_configuration);

async function systemStatus(request: ApiRequest, services: Services): Promise<Reply> {
  const { host, deployer, system, runtime, store, cluster } = services;
  const status = await host.status();
  const canary = await deployer.canaryStatus();
  const { revision, locked, confirm_by: deadline } = deployer.deployment;
  const naps = [...(status?.naps ?? [])];
  const available = naps.filter(([, nap]) => nap.isAvailable).map(([name]) => name);
  const all = status ? naps.length : deployer.active.plan.naps.length;
  const body = {
    ...status?.details,
    system: {
      name: system,
      version: VERSION,
      active_configuration: activeName(services),
      revision,
      locked,
      confirm_by: deadline === 0 ? undefined : new Date(deadline).toISOString(),
      reverted: deployer.reverted,
      runtime: {
        name: runtime,
        state: host.problem === undefined ? "running" : "failed",
        problem: host.problem,
        restarts: host.restarts,
      },
    },
    naps: {
      not_configured: all === 0,
      available_nap_cnt: available.length,
      available_nap_list: { name: available },
      unavailable_nap_cnt: all - available.length,
      call_congestion_nap_cnt: naps.filter(([, nap]) => nap.details.call_congestion).length,
      ...objectOf(status?.details?.naps),
    },
    canary,
    calls: { active_call_cnt: status?.activeCalls ?? 0 },
    snmp: services.monitor.snmp.status(),
    syslog_log: services.syslog.status(),
    store: store.sharing && { available: store.sharing.problem === undefined, problem: store.sharing.problem },
    nodes: cluster && Object.fromEntries(cluster.nodesIn(store.state.root).map(({ name, ...node }) => [name, node])),
  };
  return shown(body, request, services);
}

/** The runtime's status, provided that the element at `path` is in the active configuration. */
async function statusFor(services: Services, path: Path): Promise<RuntimeStatus> {
  const [, configuration = "", ...inner] = path;
  const isActive = configuration === activeName(services);
  if (!isActive || !elementAt(services.deployer.active.compilation.configuration, inner)) {
    existing(services.store.state.root, path);
    throw new Failure(
      409,
      isActive
        ? `${quote(inner.at(-1) ?? "")} has not been activated yet`
        : `${quote(configuration)} is not the active configuration`,
    );
  }
  const status = await services.host.status(inner[0] === "naps" ? inner.slice(1) : []);
  if (!status) throw new Failure(503, `The runtime is not running: ${services.host.problem}`);
  return status;
}

/** The status of the members of a collection that the runtime reports under `elements`. */
function elementStatus(collection: string, summary: string): Action {
  return {
    method: "GET",
    path: `/configurations/{configuration}/${collection}/{name}/status`,
    summary,
    needs: { status: "Read" },
    query: { recursive: "Has no effect on status." },
    reply: OBJECT,
    async run(request, services, _configuration, name) {
      const status = await statusFor(services, request.path.slice(0, -1));
      const found =
        collection === "naps" ? status.naps.get(name)?.details : status.elements?.get(`${collection}/${name}`);
      if (!found) throw new Failure(501, "This runtime has no status for that element");
      return shown(found, request, services);
    },
  };
}

export const statusActions: Action[] = [
  {
    method: "GET",
    path: "/status",
    summary: "The state of this system, its NAPs and its calls",
    needs: { status: "Read" },
    reply: STATUS,
    run: systemStatus,
  },
  {
    method: "GET",
    path: "/systems/{system}/status",
    summary: "The state of a system, its NAPs and its calls",
    needs: { status: "Read" },
    reply: STATUS,
    run: systemStatus,
  },
  elementStatus("naps", "A NAP's availability, calls, ASR and drop causes"),
  elementStatus("sip_registration_domains", "A domain's registered users"),
  elementStatus("radius_servers", "Whether a RADIUS server answers, and its counters"),
  {
    method: "PUT",
    path: "/configurations/{configuration}/radius_servers/{name}/status",
    summary: "Take a RADIUS server out of service, or put it back",
    needs: { radius: "Read/Write" },
    body: stateSchema,
    async run(request, services, _configuration, name) {
      const state = readState(await readBody(request)).state.toLowerCase();
      if (state === "") throw new Failure(422, "state must be Active or Inactive");
      const path = request.path.slice(0, -1);
      await statusFor(services, path);
      await services.host.operate("radius_server_state", { name, isInactive: state === "inactive" });
      const message = `The RADIUS server ${quote(name)} is ${state}`;
      const entry = { action: "update", path: pathText(path), message };
      await services.store.update((draft) => audit(draft, onRecord(request.actor), entry, services.clock.now()));
      return done(message);
    },
  },
  elementStatus("dns_groups", "Whether a DNS group's servers answer, and its counters"),
  elementStatus("number_registries", "A number registry's size and counters"),
  {
    method: "PUT",
    path: "/configurations/{configuration}/naps/{name}/status",
    summary: "Reset a NAP's counters",
    needs: { status: "Read/Write" },
    body: resetSchema,
    async run(request, services, _configuration, nap) {
      const asked = readReset(await readBody(request));
      await statusFor(services, request.path.slice(0, -1));
      const [calls, drops, rtp] = [asked.reset_asr_stats, asked.reset_nap_drop_stats, asked.reset_rtp_stats].map(
        (answer) => answer === "Yes" || asked.reset_stats === "Yes",
      );
      await services.host.operate("reset", { nap, calls, drops, rtp });
      return done(calls || drops || rtp ? `The counters of ${quote(nap)} were reset` : "Nothing was reset");
    },
  },
];
