/** One loaded script that runs the Ruby which each call brings, so that it serves any number of cases. */
import { startLab, withProfile } from "../../support/lab.js";
import { filterOf, routerOf, scriptOf, to, withScript } from "../support.js";

const EVALUATE = `code = call[:sip_header][/^X-Code:(\\h*)/, 1]
  call[:sip_header].sub!(/^X-Code:.*\\n?/, "")
  bridge = params[:bridge]; route = params[:routes][0]; naps = params[:naps]; out_call = @out_call = {}
  eval([code].pack("H*").force_encoding("UTF-8"))`.replaceAll("call[:sip_header]", 'call["sip_header".to_sym]');
const LATE_CHANGES = filterOf("params[:out_calls][0].update(@out_call)", "after_remap");
const RULES = ["called", "calling", "nap"]
  .map((field) => `route_remap :call_field_name => :${field}, :route_field_name => :remapped_${field}`)
  .join("\n");

const hex = (code) => Buffer.from(code).toString("hex");

const evaluating = ({ settings = {}, body = "", head = "", ...more }) =>
  withScript(scriptOf(filterOf(EVALUATE, "after") + LATE_CHANGES + body, { head, rules: RULES }), {
    routes: { out: to("carrier", { priority: "1" }, { nap: "pbx", called: "/^5/", calling: "/./" }) },
    settings: { vendor_script_values: true, ...settings },
    ...more,
  });

/** Returns a function that routes a call with that code, and no packet. */
export async function evaluatingRouter(options = {}) {
  const decide = await routerOf(evaluating(options));
  return (code, { call = {}, ...more } = {}) =>
    decide({ ...call, sip_header: `X-Code:${hex(code)}\n${call.sip_header ?? ""}` }, more);
}

export async function evaluatingLab(options = {}, ...bodies) {
  const lab = await startLab(withProfile({ forward_custom_headers: true }), evaluating(options), ...bodies);
  let seen = 0;
  return Object.assign(lab, {
    dial: (code, { headers = {}, peer = lab.pbx, called = "5550100", ...more } = {}) =>
      peer.dial(called, { headers: { "X-Code": hex(code), ...headers }, ...more }),

    /** What the script has printed, and what was warned of, since the last look. */
    news() {
      const lines = lab.logged.slice(seen).filter(({ message }) => message.startsWith("Script: "));
      seen = lab.logged.length;
      const at = (wanted) => lines.filter(({ level }) => level === wanted).map(({ message }) => message.slice(8));
      return { output: at("info"), warnings: at("warn") };
    },

    /** A whole call, which `callee` finds busy. */
    async run(code, { callee = lab.carrier, ...options } = {}) {
      const caller = lab.dial(code, options);
      while (callee.inbox.length === 0 && caller.peer.inbox.every(({ status }) => status < 200)) await callee.wait();
      const party = callee.inbox.length > 0 ? callee.pickUp() : undefined;
      party?.respond(486, { headers: { "X-Back": "1" } });
      party?.take("ACK");
      const response = caller.take(caller.peer.inbox.at(-1).status);
      caller.ack();
      return { invite: party?.invite, response, ...lab.news() };
    },
  });
}
