import type { FromSchema } from "json-schema-to-ts";
import { choice, duration, element, flag, group, list, name, text, texts } from "./kit.js";
import { mediaProfileSettings } from "./media.js";

const LIST = { maxItems: 100 };

export const profileSchema = element({
  name: name("Name of this profile, which NAPs and routes name to say how a leg is treated."),
  reason_cause_mapping: list(
    "Exceptions to what happens when an outgoing leg with this profile fails.",
    element({
      cause: text("The failure that this entry is for: a SIP status, a Q.850 number or a name such as user_busy.", {
        format: "cause",
        minLength: 1,
      }),
      route_retry: choice(
        "After this failure, continue tries the next route and stop does not. default keeps the usual rule.",
        ["default", "continue", "stop"],
      ),
      send_as: text("Cause that the caller gets instead. Empty passes it on.", { format: "cause" }),
    }),
  ),
  ...mediaProfileSettings,
  codecs: texts("token", "Audio codecs by their SDP names, such as PCMA, best first. Empty leaves offers alone."),
  codec_policy: choice(
    "What codecs does to an offer: restrict removes those not listed, prefer puts the listed ones first, and both does both.",
    ["both", "restrict", "prefer"],
  ),
  session_timer: group("Session timers (RFC 4028), which end calls whose far end has vanished.", {
    enabled: flag("Ask for a timer on every leg. One that the far end asks for is always honoured."),
    interval: duration("The call ends this long after its last refresh.", "30 minutes", "90 seconds", "1 day"),
    minimum: duration(
      "A peer that asks for a shorter interval than this is refused with 422.",
      "90 seconds",
      "90 seconds",
      "1 day",
    ),
  }),
  prack: choice(
    "Reliable provisional responses (100rel and PRACK, RFC 3262): used if the peer has them, demanded of it, or never used.",
    ["supported", "required", "off"],
  ),
  no_answer_timeout: duration(
    "How long a leg may ring before the gateway gives it up.",
    "3 minutes",
    "1 second",
    "1 hour",
  ),
  maximum_call_duration: duration(
    "An answered call ends after this long. 0 seconds is never.",
    "12 hours",
    "0 seconds",
    "20 days",
  ),
  redirect_mode: choice("On a 3xx: route its contacts, pass their numbers to the caller, or try the next route.", [
    "follow",
    "relay",
    "refuse",
  ]),
  forking: choice(
    "How a user's registered phones are called by legs with this profile: in turn from the newest (off), or all at once.",
    ["off", "parallel"],
  ),
  transfer_mode: choice("On a REFER: pass it to the other party, route the transfer here, or answer 403.", [
    "relay",
    "local",
    "refuse",
  ]),
  forward_custom_headers: flag("Give unknown headers from this leg to routing as sip_header, and so to the other leg."),
  headers: group("Headers that are sent to a leg with this profile. The more precise of two names wins.", {
    pass: texts("name-pattern", "Further headers to copy from the other leg, such as Alert-Info or X-*.", LIST),
    strip: texts("name-pattern", "Headers never to send, such as Identity or P-*.", LIST),
  }),
  body_parts: group("Bodies that are sent to a leg with this profile. The more precise of two types wins.", {
    pass: texts("type-pattern", "Media types to send even if strip names them, such as application/pidf+xml.", LIST),
    strip: texts(
      "type-pattern",
      "Media types never to send, such as application/isup. * is all but SDP, digits and transfer reports.",
      LIST,
    ),
  }),
  diversion_header: choice("Where this leg tells, and is told, who forwarded a call (RFC 7544).", [
    "Diversion",
    "History-Info",
  ]),
});
export type Profile = FromSchema<typeof profileSchema>;
