/** Anchored audio: profiles, the features that routes ask for, and port ranges. */
import { isIP } from "node:net";
import { FEATURES, OPTIONS, readFeatures, type Features } from "../../media/features.js";
import { LAWS } from "../../media/g711.js";
import { eachRouteWith } from "../../routing/route-usage.js";
import type { Columns } from "../../routing/types.js";
import { hostsOf, listenersOf } from "../../runtime/naps.js";
import { isUsable, type Plan } from "../../runtime/plan.js";
import { childOf, type Path } from "../../tree/element.js";
import { isWildcard } from "../../util/addresses.js";
import { switchOf } from "../../util/json.js";
import type { Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { checkCoders } from "./check-coders.js";

function checkProfiles({ profiles, routing }: Plan, compilation: Compilation): void {
  const isEmbedded = routing.settings.media.engine === "embedded";
  for (const { name, media_mode: mode, srtp, transcode_to: added, codecs, codec_policy: policy } of profiles) {
    const error = (attribute: string, message: string) => compilation.error(["profiles", name, attribute], message);
    if (srtp !== "off" && mode === "direct") error("srtp", "srtp needs media_mode anchored");
    if (srtp !== "off" && isEmbedded) error("srtp", "the embedded engine has no SRTP; use the engine rtpengine");
    if (added.length > 0 && mode === "direct") error("transcode_to", "transcode_to needs media_mode anchored");
    for (const codec of added) {
      const isIt = (other: string) => other.toUpperCase() === codec.toUpperCase();
      if (isEmbedded && !LAWS.some((law) => isIt(law.name)))
        error("transcode_to", `the embedded engine cannot transcode to ${codec}; use the engine rtpengine`);
      if (policy !== "prefer" && codecs.length > 0 && !codecs.some(isIt))
        error("transcode_to", `${codec} is in transcode_to, but codecs would take it out of offers again`);
    }
  }
}

type Report = (name: string, message: string) => void;

/** These are only warnings, since a script or an earlier route may give what is missing. */
function checkOptions(columns: Columns, defaults: Columns, warn: Report): void {
  const given = (name: string) => columns[name] || (defaults[name] ?? "");
  const has = (name: string) => (name === "collect_digits" ? Number(given(name)) !== 0 : given(name) !== "");
  for (const [name, main] of OPTIONS) {
    const isOff = /_(as_called|muted)$/.test(name) && switchOf(given(name)) === false;
    // A default is meant for those routes that have the main column.
    if (columns !== defaults && columns[name] && !isOff && !has(main))
      warn(name, `${name} does nothing without ${main}`);
  }
  if (columns.conference?.includes("{digits}") && !has("collect_digits"))
    warn(
      "conference",
      "conference has {digits} without collect_digits, so calls are refused unless a script or another route has collected some",
    );
}

/** What is well formed, and would never be heard or recorded. */
function checkEffects({ announcement, ring, busy, disconnect, conference, recorded }: Features, warn: Report): void {
  const tones = { announcement_tone: announcement, ring_tone: ring, busy_tone: busy, disconnect_tone: disconnect };
  for (const [name, clips] of Object.entries(tones)) {
    if (conference !== "" && clips.length > 0 && clips !== announcement)
      warn(name, `${name} does nothing in a conference`);
    if (clips.slice(0, -1).some(({ times }) => times === Infinity))
      warn(name, `${name} never gets past the prompt that loops`);
  }
  if (conference !== "" && recorded.join() === "outgoing")
    warn("record_legs", "record_legs outgoing does nothing in a conference");
}

/** Returns whether any route asks for something that anchors its calls. */
function* checkFeatures({ routing, media }: Plan, compilation: Compilation): Steps<boolean> {
  const stored = childOf(compilation.configuration, "routes").size;
  let isAsked = false;
  const check = (columns: Columns, place: (name: string, message: string) => [Path, string]) => {
    const asked = FEATURES.filter((name) => columns[name]);
    if (asked.length === 0 && !OPTIONS.some(([name]) => columns[name])) return;
    isAsked ||= asked.length > 0;
    const error: Report = (name, message) => compilation.error(...place(name, message));
    const warn: Report = (name, message) => compilation.warn(...place(name, message));
    const features = readFeatures((name) => columns[name] ?? "", media.prompts, error);
    checkEffects(features, warn);
    checkOptions(columns, routing.routeDefaults, warn);
    if (routing.settings.media.engine === "rtpengine")
      for (const name of asked) error(name, `the engine rtpengine cannot do ${name}; use the embedded engine`);
  };
  check(routing.routeDefaults, (name, message) => [["route_columns", name, "default"], message]);
  yield* eachRouteWith(routing.routes, [...FEATURES, ...OPTIONS.map(([name]) => name)], (route, index) =>
    check(route.custom_attributes, (name, message) =>
      index < stored
        ? [["routes", route.name, "custom_attributes", name], message]
        : [["naps", route.remapped_nap], `route ${quote(route.name)}: ${message}`],
    ),
  );
  return isAsked;
}

/** A range without an address serves both families. It is an error only where a NAP's calls are sure to fail. */
function checkFamilies({ portRanges, naps, listeners, profiles }: Plan, compilation: Compilation): void {
  for (const nap of naps.filter(isUsable)) {
    const ranges = portRanges.filter(({ name }) => nap.port_ranges.length === 0 || nap.port_ranges.includes(name));
    const known = hostsOf(nap).map(({ host }) => isIP(host));
    const isKnown = known.length > 0 && !known.includes(0);
    const families = isKnown ? known : listenersOf(nap, listeners).map(({ server }) => isIP(server.address));
    const isAnchored = profiles.some(
      ({ name, media_mode: mode }) => name === nap.default_profile && mode === "anchored",
    );
    for (const family of new Set(families)) {
      if (ranges.some(({ address }) => address === "" || isIP(address) === family)) continue;
      compilation[isAnchored && known.includes(family) ? "error" : "warn"](
        ["naps", nap.name, "port_ranges"],
        `it has no port range for IPv${family}, so its anchored calls over IPv${family} would be refused`,
      );
    }
  }
}

function checkRanges(plan: Plan, isAnchoring: boolean, compilation: Compilation) {
  const { portRanges, naps, listeners, routing } = plan;
  const { engine } = routing.settings.media;
  for (const { name, address, advertised_address: advertised, min_port: first, max_port: last } of portRanges) {
    const path = (attribute: string) => ["host_port_ranges", name, attribute];
    if (last < first + (first % 2) + 1)
      compilation.error(path("max_port"), "the range must hold an even port and the next");
    if (address !== "" && isWildcard(address) && advertised === "")
      compilation.error(path("advertised_address"), `a range on ${address} needs an advertised_address`);
    if (address !== "" && advertised !== "" && isIP(address) !== isIP(advertised))
      compilation.error(path("advertised_address"), `advertised_address must be IPv${isIP(address)}, as address is`);
    if (engine === "rtpengine" && (address !== "" || advertised !== ""))
      compilation.warn(path("address"), "rtpengine has its own addresses and ports, so only test calls use this range");
    const clash = listeners.find(
      ({ server }) => server.transport === "UDP" && server.port >= first && server.port <= last,
    );
    if (clash && isAnchoring && engine === "embedded")
      compilation.warn(path("min_port"), `it holds the port of the transport server ${quote(clash.server.name)}`);
  }
  if (isAnchoring && engine === "embedded" && portRanges.length === 0)
    compilation.error(["host_port_ranges"], "anchored audio needs at least one of host_port_ranges");
  if (isAnchoring && engine === "embedded" && portRanges.length > 0) checkFamilies(plan, compilation);
  for (const nap of engine === "rtpengine" ? naps.filter(isUsable) : []) {
    if (nap.port_ranges.length > 0)
      compilation.warn(
        ["naps", nap.name, "port_ranges"],
        "rtpengine has its own ports, so only test calls use port_ranges",
      );
    if (isAnchoring && nap.sip_cfg.network_address_translation.remote_method_rtp !== "None")
      compilation.warn(
        ["naps", nap.name, "sip_cfg", "network_address_translation", "remote_method_rtp"],
        "rtpengine latches to any source in the first seconds of a call, not only to this NAP's address",
      );
  }
}

/** On the vendor's units all audio is anchored, so nothing there says to ask for it. */
function warnOfUnusedLatching({ naps }: Plan, compilation: Compilation): void {
  for (const { name, sip_cfg: sip } of naps.filter(isUsable)) {
    const method = sip.network_address_translation.remote_method_rtp;
    if (method === "Force Passive Mode" || method === "Parse Direction Attribute")
      compilation.warn(
        ["naps", name, "sip_cfg", "network_address_translation", "remote_method_rtp"],
        `${method} has no effect on direct audio; set media_mode to anchored in its profile`,
      );
  }
}

function checkInterfaces({ naps, routing }: Plan, compilation: Compilation): void {
  for (const { name, rtpengine_interface: given } of naps) {
    const path = ["naps", name, "rtpengine_interface"];
    if (/[\s/!]/.test(given) || isIP(given) !== 0)
      compilation.error(path, "rtpengine_interface is only the name, such as pub for --interface=pub/192.0.2.1");
    if (given !== "" && routing.settings.media.engine === "embedded")
      compilation.warn(path, "rtpengine_interface is not used while the engine is embedded; see port_ranges");
  }
}

export function* checkMedia(plan: Plan, compilation: Compilation): Steps {
  const { engine, rtpengine_address: address } = plan.routing.settings.media;
  const path = ["gateways", "gateway", "media", "rtpengine_address"];
  if (engine === "rtpengine" && address === "") compilation.error(path, "the engine rtpengine needs rtpengine_address");
  if (engine === "embedded" && address !== "")
    compilation.warn(path, "rtpengine_address is not used while the engine is embedded");
  checkProfiles(plan, compilation);
  checkCoders(plan, compilation);
  checkInterfaces(plan, compilation);
  const isAsked = yield* checkFeatures(plan, compilation);
  const isAnchoring = plan.profiles.some((profile) => profile.media_mode === "anchored");
  checkRanges(plan, isAsked || isAnchoring, compilation);
  if (!isAnchoring) warnOfUnusedLatching(plan, compilation);
}
