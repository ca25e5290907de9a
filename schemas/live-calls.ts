/** What an application may ask of legs and mixers, and the gateway's settings for that. */
import { choice, duration, element, flag, group, integer, text } from "./kit.js";

export const liveCallSettings = {
  live_calls: group("Calls that applications control.", {
    orphan_timeout: duration(
      "While nobody reads an application's events, its legs that talk to no other leg end after this long, and its mixers without legs are deleted.",
      "1 minute",
      "5 seconds",
      "1 hour",
    ),
  }),
};

/** Of a leg, a mixer or an application. It stands in URLs as it is. */
export const IDENTIFIER = /^[\w+-][\w.+-]{0,127}$/;
export const IDENTIFIER_RULE = "may hold only letters, digits and . + - _, up to 128 of them, and no dot at the start";
export const DEFAULT_APPLICATION = "default";
/** How many legs or mixers a listing has unless it is told, and at most. */
export const LISTED = 1000;
export const MOST_LISTED = 10_000;

const application = text("The application that gets its events.", { default: DEFAULT_APPLICATION, minLength: 1 });
const label = text("Any text. It comes back in the event that ends this action, and in snapshots.", { maxLength: 256 });
const PROMPTS = "A comma list of audio prompts, each as file:repeat:start_ms:end_ms. A repeat of -1 loops.";

export const dialSchema = element({
  called: text("Number to call.", { maxLength: 128 }),
  calling: text("Calling number.", { maxLength: 128 }),
  nap: text("NAP to send the call to, whatever the routes say."),
  incoming_nap: text("Instead of nap: route the call as if it came from this NAP."),
  application,
  id: text("The leg's id. Choose one to know it before its first event, and so that a repeated request dials once."),
  timeout: duration("How long to wait for an answer.", "1 minute", "1 second", "10 minutes"),
});

export const mixerSchema = element({
  application,
  id: text("The mixer's id. Empty has the gateway choose one."),
  delete_when_empty: flag("Delete the mixer when the last leg that is joined to it leaves."),
});

export const watchSchema = element({ application });

export const hangUpSchema = element({
  cause: text("A SIP status, a Q.850 number or a name such as user_busy.", {
    format: "cause",
    default: "normal",
    minLength: 1,
  }),
});

export const mixerPlaySchema = element({
  prompts: text(PROMPTS),
  gain_db: integer("Makes the prompts quieter or louder, in decibels.", 0, -40, 12),
  label,
});

export const playSchema = element({
  ...mixerPlaySchema.properties,
  under_conversation: flag("The leg goes on hearing what it is joined to. Otherwise it hears only the prompts."),
});

export const collectSchema = element({
  digits: integer("How many digits to collect at most.", 1, 1, 64),
  terminator: text("Keys that end the entry early, or none.", { default: "#", minLength: 1, maxLength: 16 }),
  timeout: duration("The wait after the prompts and after each digit.", "5 seconds", "100 milliseconds", "1 day"),
  pass_on: flag("The legs that hear this one get these keys too."),
  prompts: text(`${PROMPTS} They play until the first key.`),
  label,
});

export const mixerRecordSchema = element({ label });

export const recordSchema = element({
  channels: choice("both has what the leg says and what it hears, a channel each. spoken has only what it says.", [
    "both",
    "spoken",
  ]),
  label,
});

export const sendDigitsSchema = element({
  digits: text("Keys from 0 to 9, *, # and A to D.", { maxLength: 64 }),
  duration: duration("How long each key is held.", "120 milliseconds", "80 milliseconds", "1 second"),
});

export const unjoinSchema = element({
  leg: text("The leg to part from."),
  mixer: text("The mixer to part from. With neither leg nor mixer, every join ends."),
});

export const joinSchema = element({
  leg: text("The leg to join."),
  mixer: text("Instead of leg: the mixer to join."),
  direction: choice("With send, the one in the path is only heard. With receive, it only listens.", [
    "both",
    "send",
    "receive",
  ]),
  hang_up_together: flag("Between two legs: when either ends, so does the other."),
});

export const noInputSchema = element({});
