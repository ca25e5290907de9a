/** Recent and live calls. */
import { audit, onRecord } from "../../access/audit.js";
import { findCause } from "../../routing/causes.js";
import { META } from "../../tree/values.js";
import { Failure, messageOf } from "../../util/failure.js";
import { listOf, objectOf, textOf, type JsonObject } from "../../util/json.js";
import { quote } from "../../util/words.js";
import { done, shown, type Query, type Services } from "../request.js";
import { COUNT, listWith, OBJECT, replyWith, SWITCH, TEXT, type Action } from "./action.js";

const STATES = ["active", "completed", "failed"];
const TEXT_FILTERS = ["called", "calling", "nap", "route", "call_id"];
const DIRECTIONS = ["incoming", "outgoing"];
/** The vendor's. Every call here is SIP, so the others find none. */
const PROTOCOLS = ["sip", "isdn", "ss7", "cas", "casr2", "rtp", "media_only"];
/** A search holds this many calls at most, on the thread that carries calls. */
const DEEPEST = 10_000;

const keyed = (member: JsonObject) => ({
  type: "object",
  properties: { [META]: OBJECT },
  additionalProperties: member,
});
const NUMBERS = {
  leg_id: TEXT,
  nap: TEXT,
  call_id: TEXT,
  calling: TEXT,
  called: TEXT,
  route: TEXT,
  terminate_reason: TEXT,
};
const CALL = replyWith({
  ...NUMBERS,
  protocol: TEXT,
  timestamp: TEXT,
  connect_timestamp: TEXT,
  call_duration: COUNT,
  session_id: TEXT,
  call_state: { enum: STATES },
  legs: listWith(replyWith({ ...NUMBERS, direction: TEXT, terminated_by: TEXT })),
  "incomplete?": SWITCH,
  call_traces: keyed(
    replyWith({
      order: COUNT,
      timestamp: TEXT,
      direction: { enum: ["0", "1", "2"], description: "A note, a message received, or a message sent." },
      leg: TEXT,
      trace_info: TEXT,
      trace_tooltip: TEXT,
      "transport?": TEXT,
      "source?": TEXT,
      "destination?": TEXT,
    }),
  ),
});

function choiceOf(query: Query, name: string, values: readonly string[]): string {
  const value = query.text(name)?.toLowerCase() ?? "";
  if (value === "" || values.includes(value)) return value;
  throw new Failure(400, `The parameter ${name} must be one of ${values.join(", ")}`);
}

/** By number, by name, or as the vendor prints one: NORMAL_CALL_CLEARING (16), TOOLPACK_NORMAL. */
function causeOf(query: Query): string | undefined {
  const text = query.text("terminate_reason");
  if (!text) return undefined;
  const found = findCause(/\((\d+)\)$/.exec(text)?.[1] ?? text.replace(/^TOOLPACK_/i, ""));
  if (found) return found.name;
  throw new Failure(
    400,
    "The parameter terminate_reason must be a SIP status, a Q.850 number or a name such as user_busy",
  );
}

function legIdOf(query: Query): number | undefined {
  const text = query.text("leg_id");
  if (!text) return undefined;
  if (/^(0x[\da-f]{1,8}|\d{1,10})$/i.test(text)) return Number(text);
  throw new Failure(400, "The parameter leg_id must be an id such as 0x0E47AC0F");
}

function filterOf(query: Query, { meta, deployer }: Services): JsonObject {
  // The vendor's clients send the unit's local time.
  const zone = meta ? deployer.active.plan.routing.settings.time_zone : undefined;
  const texts = Object.fromEntries(TEXT_FILTERS.map((name) => [name, query.text(name)]));
  return {
    ...texts,
    call_state: choiceOf(query, "call_state", STATES),
    direction: choiceOf(query, "direction", DIRECTIONS),
    protocol: choiceOf(query, "protocol", PROTOCOLS),
    terminate_reason: causeOf(query),
    leg_id: legIdOf(query),
    start: query.time("start", zone),
    end: query.time("end", zone),
  };
}

function withEntryMeta(call: JsonObject, { meta }: Services): JsonObject {
  return meta ? { ...call, call_traces: { ...objectOf(call.call_traces), [META]: { valid_url: false } } } : call;
}

export const callTraceActions: Action[] = [
  {
    method: "GET",
    path: "/call_trace",
    summary: "List recent and live calls, newest first",
    needs: { call_trace: "Read" },
    query: {
      called: "Only calls whose called number, on any leg, contains this.",
      calling: "Only calls whose calling number, on any leg, contains this.",
      nap: "Only calls with a leg on this NAP.",
      route: "Only calls that tried this route.",
      start: "Only calls that began at this time or later.",
      end: "Only calls that began at this time or earlier.",
      call_id: "Only the call with this SIP Call-ID, session_id or leg_id.",
      call_state: `Only calls that are ${STATES.join(", ")}.`,
      leg_id: "Only the call that has this leg.",
      terminate_reason: "Only calls with a leg that ended with this cause, by name or number.",
      direction: "incoming or outgoing: only calls with such a leg, and only those legs count for the other filters.",
      protocol: "SIP is every call, and ISDN, SS7, CAS or RTP none.",
      page: "The page to return, from 1.",
      nb_result: "Calls on a page: 50, or up to 1000.",
      recursive: "yes adds each call's messages and notes.",
    },
    reply: keyed(CALL),
    async run(request, services) {
      const { query } = request;
      const recursive = query.flag("recursive");
      const limit = query.count("nb_result", 50, 1, 1000);
      const offset = (query.count("page", 1, 1, Math.floor(DEEPEST / limit)) - 1) * limit;
      const calls = await services.host.operate("call_traces", {
        filter: filterOf(query, services),
        offset,
        limit,
        recursive,
      });
      const entries = listOf(calls)
        .map(objectOf)
        .map((call) => [textOf(call.leg_id), withEntryMeta(call, services)] as const);
      return shown(Object.fromEntries(entries), request, services);
    },
  },
  {
    method: "GET",
    path: "/call_trace/{call}",
    summary: "One call, by leg_id, session_id or SIP Call-ID, with its messages, routing and look-ups",
    needs: { call_trace: "Read" },
    query: { recursive: "Has no effect: one call always has its messages." },
    reply: CALL,
    run: async (request, services, id) =>
      shown(withEntryMeta(objectOf(await services.host.operate("call_trace", { id })), services), request, services),
  },
  {
    method: "GET",
    path: "/call_trace/{call}/pcap",
    summary: "A call's SIP messages as a capture file",
    needs: { call_trace: "Read" },
    reply: "application/vnd.tcpdump.pcap",
    run: async (_request, { host }, id) => ({
      body: Buffer.from(textOf(await host.operate("call_pcap", { id })), "base64"),
      headers: {
        "Content-Type": "application/vnd.tcpdump.pcap",
        "Content-Disposition": `attachment; filename="call-${id.replace(/\W/g, "_").slice(0, 64)}.pcap"`,
      },
    }),
  },
  {
    method: "POST",
    path: "/call_trace/{call}/hang_up",
    summary: "End a live call",
    needs: { call_trace: "Read/Write" },
    async run({ actor }, { host, store, clock, log }, id) {
      const session = textOf(await host.operate("hang_up", { id }));
      const message = `The call ${quote(session)} was hung up`;
      log("info", message, { call_id: session, user: actor.name });
      // The call is over, whether or not that can be written down.
      const warnings = await store
        .update((draft) => audit(draft, onRecord(actor), { action: "hang_up", path: "", message }, clock.now()))
        .then(
          () => [],
          (error: unknown) => [{ path: "", message: `The audit log lacks this: ${messageOf(error)}` }],
        );
      return done(message, warnings);
    },
  },
];
