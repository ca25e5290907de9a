/** Quality thresholds that could never be judged or acted on, and test calls that must not be placed. */
import type { Nap } from "../../../schemas/nap.js";
import { stepsOf } from "../../impact/side.js";
import { FEATURES } from "../../media/features.js";
import { isEmergencyNumber } from "../../routing/emergency.js";
import { thresholdsOf } from "../../routing/quality.js";
import { eachRoute, type Block } from "../../routing/route-blocks.js";
import { usageIn } from "../../routing/route-usage.js";
import type { Columns } from "../../routing/types.js";
import { hostsOf } from "../../runtime/naps.js";
import { isUsable, type Plan } from "../../runtime/plan.js";
import { milliseconds } from "../../util/duration.js";
import type { Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";

const FILTER = "quality_routing";
/** They rank routes anew, whatever came before. */
const RANKING_FILTERS = [
  ...["nap_group_weight_load_balancer", "nap_group_weight_retry_with_overload", "priority_and_weight_load_balancer"],
  ...["http_routing", "enum_called_remap"],
];
/** RTCP's usual interval is 5 seconds (RFC 3550 §6.2), and a report has to go each way. */
const ROUND_TRIP_MILLISECONDS = 10_000;

/** Of these NAPs, those to which some call could be anchored. */
function* maybeAnchored(judged: readonly Nap[], { routing, profiles, naps }: Plan): Steps<Set<string>> {
  const anchored = new Set(profiles.flatMap(({ name, media_mode: mode }) => (mode === "anchored" ? [name] : [])));
  const asks = (columns: Columns) => FEATURES.some((name) => columns[name]);
  // An application may dial any NAP.
  if (routing.ruby || routing.settings.route_applications || asks(routing.routeDefaults))
    return new Set(judged.map(({ name }) => name));
  const sources = new Set(naps.flatMap(({ name, default_profile: profile }) => (anchored.has(profile) ? [name] : [])));
  const found = new Set(sources);
  function* mayTell(block: Block): Steps<boolean> {
    const { remapped_nap: targets, columns } = yield* usageIn(block);
    if (anchored.size === 0 && !FEATURES.some((name) => columns.has(name))) return false;
    return judged.some(({ name }) => !found.has(name) && targets.has(name));
  }
  yield* eachRoute(routing.routes, mayTell, (route) => {
    const isFromAnchored = route.nap === "" ? sources.size > 0 : sources.has(route.nap);
    const named = [route.remapped_source_leg_profile, route.remapped_destination_leg_profile];
    if (isFromAnchored || named.some((profile) => anchored.has(profile)) || asks(route.custom_attributes))
      found.add(route.remapped_nap);
  });
  return found;
}

function checkThresholds(nap: Nap, mayBeAnchored: boolean, plan: Plan, compilation: Compilation): void {
  const { quality } = nap;
  const path = ["naps", nap.name, "quality"];
  if (quality.minimum_mos > 0 && quality.minimum_mos <= 1)
    compilation.error([...path, "minimum_mos"], "no MOS is below 1; give one such as 3.6, or 0 for no threshold");
  if (quality.maximum_loss_percent > 0 && quality.maximum_loss_percent < 0.1)
    compilation.warn([...path, "maximum_loss_percent"], "maximum_loss_percent is not a ratio: write 5 for 5%");
  if (!plan.routing.ruby && !stepsOf(plan).includes(FILTER))
    compilation.warn(path, `without the filter ${FILTER}, its quality thresholds only raise an alarm`);
  if (mayBeAnchored) return;
  const test = quality.test_call;
  if (test.called === "") {
    const advice = "set media_mode to anchored in its profile, or set quality.test_call.called";
    return compilation.warn(path, `its quality thresholds will get no figures, since its audio is direct; ${advice}`);
  }
  const span = (quality.minimum_calls - 1) * (milliseconds(test.interval) + milliseconds(test.duration));
  if (span >= milliseconds(quality.window))
    compilation.warn(
      [...path, "test_call", "interval"],
      `only test calls measure it, and fewer than minimum_calls (${quality.minimum_calls}) fit in a window of ${quality.window}`,
    );
  if (milliseconds(quality.maximum_round_trip) > 0 && milliseconds(test.duration) < ROUND_TRIP_MILLISECONDS)
    compilation.warn(
      [...path, "test_call", "duration"],
      "a test call of less than 10 seconds may end before RTCP has measured the round trip",
    );
}

function checkTestCall(nap: Nap, { routing, portRanges, profiles }: Plan, compilation: Compilation): void {
  const test = nap.quality.test_call;
  const path = ["naps", nap.name, "quality", "test_call"];
  if (test.called === "") {
    if (test.calling !== "") compilation.warn([...path, "called"], "no test call is placed without called");
    return;
  }
  for (const party of ["called", "calling"] as const)
    if (!/^[\w+*#.-]*$/.test(test[party]))
      compilation.error([...path, party], `${quote(test[party])} is not one number or user name, such as +15145550100`);
  if (isEmergencyNumber(test.called, routing.settings))
    compilation.error([...path, "called"], "test calls may not go to an emergency number");
  if (hostsOf(nap).length === 0) compilation.error(path, "test calls need a NAP with an address of its own");
  if (portRanges.length === 0) compilation.error(path, "test calls need at least one of host_port_ranges");
  if (profiles.some(({ name, srtp }) => name === nap.default_profile && srtp === "required"))
    compilation.warn(path, "test calls offer plain RTP, although the NAP's profile requires SRTP");
}

export function* checkQuality(plan: Plan, compilation: Compilation): Steps {
  const naps = plan.naps.filter(isUsable);
  const judged = naps.filter((nap) => thresholdsOf(nap.quality).length > 0);
  const anchored = judged.length > 0 ? yield* maybeAnchored(judged, plan) : new Set();
  for (const nap of judged) checkThresholds(nap, anchored.has(nap.name), plan, compilation);
  for (const nap of naps) checkTestCall(nap, plan, compilation);
  const steps = stepsOf(plan);
  if (!steps.includes(FILTER)) return;
  const path = [...GATEWAY, "filters"];
  if (judged.length === 0) compilation.warn(path, `${FILTER} has no effect, since no NAP has a quality threshold`);
  const later = steps.slice(steps.indexOf(FILTER)).find((step) => RANKING_FILTERS.includes(step));
  if (later) compilation.error(path, `${later} would undo the order of ${FILTER}; list ${FILTER} after it`);
}
