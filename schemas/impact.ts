/** What the impact of a change is reported as. docs/impact.md explains it. */
import type { JsonObject } from "./kit.js";

/** The sections of rights whose content an impact tells. */
export const IMPACT_SECTIONS = ["routes", "naps", "nap_columns", "file_db", "gateway", "sip"] as const;

/** Worst first. */
export const CHANGE_KINDS = ["lost", "gained", "source", "moved", "redialled", "fallback", "share", "refused"] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** A body for simulate. */
export type ExampleCall = {
  call_params: { nap: string; called: string; calling?: string } & JsonObject;
  time?: string;
  nap_list?: { name: string; availability_percent: number }[];
};

/** What one configuration does with a change's example. */
export type ImpactSide = {
  reason?: string;
  /** Of the first choice. */
  naps?: string[];
  routes?: string[];
  /** `share` is an attempt's percentage within its tier. */
  attempts?: {
    route: string;
    nap: string;
    called: string;
    calling: string;
    tier: number;
    share: number;
    /** Present if the attempts of its tier ring together. */
    fork_group?: number;
  }[];
  /** For `source`, in place of the rest: the NAP's settings that differ. */
  settings?: JsonObject;
};

export type ImpactChange = {
  kind: ChangeKind;
  nap: string;
  called: string;
  calling?: string;
  /** What else must hold, such as the hour. */
  when?: string;
  /** All of it but the NAP, as a sentence. */
  message: string;
  before: ImpactSide;
  after: ImpactSide;
  example: ExampleCall;
  /** How many have this NAP and these numbers. */
  recent_calls?: number;
};

export type Impact = {
  /** No call differs but those in `changes`. */
  complete: boolean;
  unproven: { path: string; message: string }[];
  changes: ImpactChange[];
};
