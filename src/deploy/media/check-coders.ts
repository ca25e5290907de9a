/** A profile's dtmf_method, coders and fax_mode, against what the engine can do. */
import type { Profile } from "../../../schemas/profile.js";
import { REPACKETIZED } from "../../media/coders.js";
import { STATIC_NAMES } from "../../media/description.js";
import { FIRST_DYNAMIC_TYPE } from "../../media/embedded/numbering.js";
import { LAWS } from "../../media/g711.js";
import type { Plan } from "../../runtime/plan.js";
import { milliseconds } from "../../util/duration.js";
import type { Compilation } from "../compilation.js";

type Engine = keyof typeof REPACKETIZED;
type Coder = Profile["coders"][number];

const DYNAMIC_CODECS = /^(TELEPHONE-EVENT|OPUS|SPEEX|ILBC|AMR(-WB)?|EVS|SILK|G726-(16|24|32|40)|G7221|CLEARMODE|L16)$/;

const isAllowed = ({ codecs, codec_policy: policy }: Profile, name: string) =>
  policy === "prefer" || codecs.length === 0 || codecs.some((codec) => codec.toUpperCase() === name);

function packetTimeFault({ codec, packet_time: given }: Coder, engine: Engine): string | undefined {
  const time = milliseconds(given);
  if (time === 0) return undefined;
  const able = REPACKETIZED[engine];
  if (!able.includes(codec.toUpperCase()))
    return `the engine ${engine} cannot set packet_time for ${codec}, only for ${able.join(", ")}`;
  return time % 10 === 0 ? undefined : `packet_time of ${codec} must be a multiple of 10 milliseconds`;
}

function payloadTypeFault({ codec, payload_type: type }: Coder, engine: Engine): string | undefined {
  if (type === 0) return undefined;
  if (engine === "rtpengine") return "the engine rtpengine cannot set payload_type; use the embedded engine";
  if ([...STATIC_NAMES.values()].includes(codec.toUpperCase())) return `${codec} has a fixed payload_type`;
  return type < FIRST_DYNAMIC_TYPE ? `payload_type of ${codec} must be from ${FIRST_DYNAMIC_TYPE} to 127` : undefined;
}

function conflictOf(coder: Coder, earlier: readonly Coder[], profile: Profile): string | undefined {
  const { codec, payload_type: type } = coder;
  const name = codec.toUpperCase();
  if (codec === "") return "a coder needs its codec, such as PCMA";
  if (earlier.some((other) => other.codec.toUpperCase() === name)) return `coders has ${codec} twice`;
  if (type !== 0 && earlier.some((other) => other.payload_type === type)) return `two coders have payload_type ${type}`;
  if (name === "TELEPHONE-EVENT")
    return profile.dtmf_method === "info" ? `dtmf_method info takes ${codec} out of offers` : undefined;
  return isAllowed(profile, name) ? undefined : `${codec} is in coders, but codecs takes it out of offers`;
}

function checkCoderList(profile: Profile, engine: Engine, compilation: Compilation): void {
  const path = ["profiles", profile.name, "coders"];
  profile.coders.forEach((coder, index) => {
    const { codec, packet_time: time, payload_type: type } = coder;
    const fault =
      conflictOf(coder, profile.coders.slice(0, index), profile) ??
      packetTimeFault(coder, engine) ??
      payloadTypeFault(coder, engine);
    if (fault !== undefined) compilation.error(path, fault);
    else if (type === 0 && milliseconds(time) === 0)
      compilation.warn(path, `the coder ${codec} sets nothing; codecs is the list of those that are allowed`);
    else if (type !== 0 && !DYNAMIC_CODECS.test(codec.toUpperCase()))
      compilation.warn(path, `${codec} is no usual codec; it counts only where a=rtpmap has this very name`);
  });
}

export function checkCoders({ profiles, routing }: Plan, compilation: Compilation): void {
  const { engine } = routing.settings.media;
  for (const profile of profiles) {
    const { name, dtmf_method: dtmf, fax_mode: fax } = profile;
    const error = (attribute: string, message: string) => compilation.error(["profiles", name, attribute], message);
    const isSet = { dtmf_method: dtmf !== "auto", coders: profile.coders.length > 0, fax_mode: fax !== "relay" };
    for (const [attribute, isGiven] of Object.entries(isSet))
      if (isGiven && profile.media_mode === "direct") error(attribute, `${attribute} needs media_mode anchored`);
    if (dtmf === "info" && engine === "rtpengine")
      error("dtmf_method", "the engine rtpengine cannot do dtmf_method info; use the embedded engine");
    const hasG711 = LAWS.some((law) => isAllowed(profile, law.name));
    if (dtmf === "inband" && !hasG711) error("dtmf_method", "dtmf_method inband needs PCMA or PCMU in codecs");
    if (fax === "g711" && !hasG711) error("fax_mode", "fax_mode g711 needs PCMA or PCMU in codecs");
    checkCoderList(profile, engine, compilation);
  }
}
