import type { FromSchema } from "json-schema-to-ts";
import { clusterSettings } from "./cluster.js";
import { alarmSettings } from "./gateway-alarms.js";
import { cdrSettings } from "./gateway-cdr.js";
import { historySettings } from "./gateway-history.js";
import { choice, duration, element, flag, group, integer, name, reference, secret, text, texts } from "./kit.js";
import { lookUpSettings } from "./look-ups.js";
import { liveCallSettings } from "./live-calls.js";
import { mediaSettings } from "./media.js";
import { scriptSettings } from "./scripts.js";
import { gatewayStirShaken } from "./stir-shaken.js";
import { marginSettings } from "./rate-deck.js";

export const STANDARD_SCRIPTS = [
  "simple_routing",
  "simple_routing_sbc",
  "nap_priority_routing",
  "route_priority_routing",
  "percentage_routing",
  "asr_routing",
  "least_cost_routing",
] as const;

export const gatewaySchema = element({
  name: name("Always gateway."),
  routing_script: reference(
    "routing_scripts",
    `What ranks a call's routes: a Ruby script of yours, or one of ${STANDARD_SCRIPTS.join(", ")}.`,
    {
      default: "simple_routing",
      minLength: 1,
      "x-also": STANDARD_SCRIPTS.flatMap((script) => [script, `${script}.rb`]),
    },
  ),
  filters: texts(
    "name",
    "Steps that change, refuse or rank each call, such as ruri or black_white_listing, in the order that they run.",
    { default: ["label_routing"] },
  ),
  route_retry_mode: choice(
    "How far an attempt must get within route_retry_timeout, or the next route is tried: accepted (100), progress (any other 1xx), alerted (180 or early media) or answered.",
    ["accepted", "progress", "alerted", "answered"],
    { default: "alerted" },
  ),
  route_retry_timeout: duration(
    "How long an attempt has to get as far as route_retry_mode, before the next route is tried. The last attempt has no such limit.",
    "5 seconds",
    "100 milliseconds",
    "1 hour",
  ),
  route_forking: flag(
    "Routes with the same whole number in their column fork_group ring together, and the first to answer gets the call.",
  ),
  route_applications: flag(
    "A route whose column application has a name hands its calls to the program that reads that application's events.",
  ),
  maximum_attempts: integer(
    "The most routes that one call may try. Those that ring together count as one.",
    10,
    1,
    100,
  ),
  time_zone: text("Zone of the hours in cost columns and of the days in reports, such as Europe/Paris.", {
    format: "time-zone",
    default: "UTC",
    minLength: 1,
  }),
  average_call_duration: duration(
    "The length of call that least_cost_routing, the filter minimum_margin and replay assume when they compare costs.",
    "1 minute",
    "0 seconds",
    "1 day",
  ),
  ...marginSettings,
  black_white_list: reference(
    "file_dbs/*/custom_files",
    "File of barred and allowed prefixes that holds for all calls. Needs the filter black_white_listing.",
  ),
  emergency_numbers: texts(
    "dialled-number",
    "Numbers such as 112, whose calls pass black lists, limits and failed look-ups. urn:service:sos is routed as the first.",
    { maxItems: 100 },
  ),
  http_routing: group("The outside service that the filter http_routing asks about each call.", {
    url: text("Where the call's parameters are posted, as JSON.", { format: "url" }),
    authorization: secret("Value of the Authorization header, if any.", ["http_routing.url"]),
    timeout: duration("How long the service has to answer.", "1 second", "10 milliseconds", "30 seconds"),
    on_failure: choice("Without a usable answer: route by the table alone, or refuse with 503.", [
      "continue",
      "refuse",
    ]),
  }),
  forward_redirecting_number: flag("Pass Diversion headers on to the outgoing leg.", true),
  forward_uui: flag("Pass User-to-User headers between the legs.", true),
  dns_servers: texts("host-port", "DNS servers, by address, for the host names of NAPs. Empty uses the machine's.", {
    maxItems: 8,
  }),
  overload_delay: duration(
    "New calls get 503 while packets wait longer than this to be read, once that has lasted three times as long.",
    "50 milliseconds",
    "10 milliseconds",
    "1 minute",
  ),
  batch_delay: duration(
    "Above about 300 calls a second, a packet waits up to this long, so that one write to disk serves many calls. Less gives quicker set-up for more CPU.",
    "8 milliseconds",
    "0 milliseconds",
    "10 milliseconds",
  ),
  maximum_calls: integer(
    "The most calls that the gateway carries at a time. Further ones get 503.",
    100_000,
    1,
    1_000_000,
  ),
  cluster: clusterSettings,
  stir_shaken: gatewayStirShaken,
  cdr: cdrSettings,
  history: historySettings,
  ...scriptSettings,
  ...lookUpSettings,
  ...mediaSettings,
  ...liveCallSettings,
  ...alarmSettings,
});
export type Gateway = FromSchema<typeof gatewaySchema>;
