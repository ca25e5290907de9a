/** Legs, mixers and events, as an application sees them. */
import type { FromSchema } from "json-schema-to-ts";
import type * as Schemas from "../../schemas/live-calls.js";
import type { JsonObject } from "../util/json.js";

/** The inputs of actions, with their defaults filled in. */
export type Dial = FromSchema<typeof Schemas.dialSchema>;
export type NewMixer = FromSchema<typeof Schemas.mixerSchema>;
export type Watch = FromSchema<typeof Schemas.watchSchema>;
export type HangUp = FromSchema<typeof Schemas.hangUpSchema>;
export type Play = FromSchema<typeof Schemas.playSchema>;
export type MixerPlay = FromSchema<typeof Schemas.mixerPlaySchema>;
export type Collect = FromSchema<typeof Schemas.collectSchema>;
export type Recording = FromSchema<typeof Schemas.recordSchema>;
export type MixerRecording = FromSchema<typeof Schemas.mixerRecordSchema>;
export type SendDigits = FromSchema<typeof Schemas.sendDigitsSchema>;
export type Join = FromSchema<typeof Schemas.joinSchema>;
export type Unjoin = FromSchema<typeof Schemas.unjoinSchema>;

export type Kind = "legs" | "mixers";

/** One request, whether it travels by HTTP or comes from an extension. */
export type Command = {
  readonly method: "GET" | "POST" | "DELETE";
  readonly kind: Kind;
  /** Without it, the command is for the whole collection. */
  readonly id?: string;
  readonly verb?: string;
  readonly input?: JsonObject;
};

/** A leg or a mixer, by its id. Exactly one of the two is there. */
export type LegOrMixer = { readonly leg?: string; readonly mixer?: string };

export type LiveJoin = LegOrMixer & {
  readonly direction: Join["direction"];
  readonly hang_up_together: boolean;
};

type Common = {
  readonly id: string;
  readonly system: string;
  /** Empty for a leg of an ordinary call that nobody watches. */
  readonly application: string;
  /** That of its call records, its trace and its recordings. */
  readonly session_id: string;
  readonly joins: readonly LiveJoin[];
  readonly playing?: { readonly prompts: string; readonly label: string };
  readonly recording?: { readonly name: string; readonly label: string };
};

export type LiveMixer = Common & { readonly delete_when_empty: boolean };

export type LiveLeg = Common & {
  /** Only the event leg_ended has "ended". */
  readonly state: "setup" | "ringing" | "answered" | "ended";
  readonly direction: "incoming" | "outgoing";
  readonly nap: string;
  readonly route: string;
  readonly called: string;
  readonly calling: string;
  readonly started_at: string;
  readonly answered_at?: string;
  /** It is part of an ordinary call, which its application only watches. */
  readonly watched?: true;
  readonly collecting?: { readonly label: string };
};

/** Why an action was cut short. "ended" is the end of its leg or mixer. */
export type Interruption = "stopped" | "replaced" | "ended" | "failed";

export type EventBody =
  /** All that the application has on one system. It replaces whatever was known of that system. */
  | { readonly type: "snapshot"; readonly legs: readonly LiveLeg[]; readonly mixers: readonly LiveMixer[] }
  | { readonly type: "leg_started" | "leg_ringing" | "leg_answered"; readonly leg: string; readonly details: LiveLeg }
  | {
      readonly type: "leg_ended";
      readonly leg: string;
      readonly details: LiveLeg;
      readonly cause: string;
      readonly by: "remote" | "local" | "system";
    }
  | { readonly type: "watch_started"; readonly leg: string; readonly details: LiveLeg }
  | { readonly type: "watch_ended"; readonly leg: string }
  | { readonly type: "digit"; readonly leg: string; readonly digit: string }
  | {
      readonly type: "collect_ended";
      readonly leg: string;
      readonly digits: string;
      readonly reason: "complete" | "terminator" | "timeout" | Interruption;
      readonly label: string;
    }
  | (LegOrMixer & { readonly type: "play_ended"; readonly reason: "finished" | Interruption; readonly label: string })
  | (LegOrMixer & {
      readonly type: "record_ended";
      readonly name: string;
      readonly reason: Interruption;
      readonly label: string;
    })
  | (LegOrMixer & { readonly type: "joined" | "unjoined"; readonly join: LiveJoin })
  | { readonly type: "mixer_created" | "mixer_deleted"; readonly mixer: string };

export type LiveEvent = EventBody & { readonly system: string; readonly time: string };

/** `id` is the place to go on from, once `event` has been dealt with. */
export type NumberedEvent = { readonly id: string; readonly event: LiveEvent };

export type LiveFilter = { readonly application?: string; readonly limit?: number };
