import type { Profile } from "../../schemas/profile.js";
import { cause, type Cause } from "../routing/causes.js";
import { keyOf } from "../sip/message.js";
import type { CodecPolicy } from "../sip/sdp.js";
import { milliseconds, seconds } from "../util/duration.js";
import { NameLists } from "../util/name-lists.js";

/** A profile, with its text read. Times are in milliseconds, but those of session timers are in seconds. */
export class CompiledProfile {
  readonly codecs: CodecPolicy;
  readonly noAnswerTimeout: number;
  readonly maximumDuration: number;
  readonly sessionInterval: number;
  readonly minimumInterval: number;
  /** By the long name of a header. */
  readonly headers: NameLists;
  readonly bodyParts: NameLists;
  /** By cause number. */
  readonly causes: ReadonlyMap<number, { readonly retry: boolean | undefined; readonly sendAs: Cause | undefined }>;

  constructor(readonly settings: Profile) {
    const policy = settings.codec_policy;
    this.codecs = {
      codecs: settings.codecs.map((name) => name.toUpperCase()),
      restricts: policy !== "prefer",
      prefers: policy !== "restrict",
    };
    this.noAnswerTimeout = milliseconds(settings.no_answer_timeout);
    this.maximumDuration = milliseconds(settings.maximum_call_duration);
    this.sessionInterval = seconds(settings.session_timer.interval);
    this.minimumInterval = seconds(settings.session_timer.minimum);
    this.headers = new NameLists(settings.headers.pass.map(keyOf), settings.headers.strip.map(keyOf));
    this.bodyParts = new NameLists(settings.body_parts.pass, settings.body_parts.strip);
    this.causes = new Map(
      settings.reason_cause_mapping.map((entry) => [
        cause(entry.cause).code,
        {
          retry: entry.route_retry === "default" ? undefined : entry.route_retry === "continue",
          sendAs: entry.send_as === "" ? undefined : cause(entry.send_as),
        },
      ]),
    );
  }

  /** @deprecated Use `settings`. */
  get profile(): Profile {
    return this.settings;
  }
}
