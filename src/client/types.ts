/** What the API takes and gives. */
import type { CanaryTerms } from "../../schemas/canary.js";
import type { Column } from "../../schemas/column.js";
import type { RegistryNumber } from "../../schemas/enum.js";
import type { SEVERITIES } from "../../schemas/gateway-alarms.js";
import type { Gateway } from "../../schemas/gateway.js";
import type { Impact, ImpactChange } from "../../schemas/impact.js";
import type { Json, JsonObject } from "../../schemas/kit.js";
import type { LoginServer } from "../../schemas/login-server.js";
import type { Nap } from "../../schemas/nap.js";
import type { NumberRules } from "../../schemas/number-rules.js";
import type { Profile } from "../../schemas/profile.js";
import type { RateDeckSettings } from "../../schemas/rate-deck.js";
import type { RouteRule } from "../../schemas/route-rule.js";
import type { RouteTest } from "../../schemas/route-test.js";
import type { Route } from "../../schemas/route.js";
import type { Level, Section } from "../../schemas/user-group.js";
import type { Fault } from "../util/failure.js";
import type { LineDiff } from "../util/line-diff.js";

export type {
  CallAttempt,
  CallFilter,
  CallImport,
  CallRecord,
  CallRecordPage,
  CallSummary,
  CallSummaryRow,
  CallTotals,
  Grouping,
} from "../../schemas/call-record.js";

/** Any of an element's attributes, at any depth. */
export type Patch<T> = T extends readonly unknown[] ? T : T extends object ? { [Key in keyof T]?: Patch<T[Key]> } : T;

/** The collections that `Client.collection` has types for. The others are reached by path. */
export type Collections = {
  routes: Route;
  route_tests: RouteTest;
  route_rules: RouteRule;
  route_columns: Column;
  number_rules: NumberRules;
  naps: Nap;
  nap_columns: Column;
  profiles: Profile;
  gateways: Gateway;
  routing_scripts: { name: string; content: string };
};

export type { Impact, ImpactChange };
export type { LoginServer, RegistryNumber };
export type RateDeck = RateDeckSettings;

/** A bulk write and a dry run count elements. */
export type Done = {
  message: string;
  warnings?: Fault[];
  added?: number;
  changed?: number;
  deleted?: number;
  dry_run?: boolean;
};
/** `revision` is absent if nothing was activated. */
export type Activation = Done & { revision?: number };
export type Session = { user: string; system: string; rights: Record<Section, Level> };

export type RateRise = {
  prefix: string;
  destination: string;
  before: string;
  after: string;
  calling_prefix?: string;
  effective?: string;
};
export type Change = {
  op: "add" | "remove" | "change";
  path: string;
  before?: Json;
  after?: Json;
  /** Of a text file. */
  lines?: LineDiff;
  /** Of a rate deck: counts of prefixes. */
  rates?: { new: number; removed: number; dearer: number; cheaper: number; largest_rises: RateRise[] };
};
export type TestOutcome = { name: string; passed: boolean; message: string };
export type Validation = {
  message: string;
  errors: Fault[];
  warnings: Fault[];
  tests: TestOutcome[];
  rules?: TestOutcome[];
};

export type Numbers = { called: string; calling: string };
export type ReplayDestination = { reason: string; naps: string[]; routes: string[] };
export type ReplayGroup = {
  kind: "moved" | "redialled" | "lost" | "gained" | "refused";
  before: ReplayDestination;
  after: ReplayDestination;
  count: number;
  examples: (Numbers & { nap: string; before: Numbers[]; after: Numbers[] })[];
};
/** Decimal text, for calls of average length. */
export type ReplayTotal = { before: string; after: string };
export type ReplayReport = {
  replayed: number;
  changed: number;
  changes: ReplayGroup[];
  /** Of the calls that keep their first choice. `before` and `after` are the NAPs in the order that they are tried. */
  fallbacks?: {
    changed: number;
    changes: { before: string[]; after: string[]; count: number; examples: (Numbers & { nap: string })[] }[];
  };
  cost?: ReplayTotal;
  price?: ReplayTotal;
};

/** What people have activated since the last apply. */
export type Drift = {
  applied_revision: number;
  activations: { revision: number; user: string; time: string; reason: string; message: string }[];
  changes: Change[];
  /** Applying would change something that they changed. */
  overwritten: boolean;
};
export type Probe = {
  nap: string;
  address: string;
  answered: boolean;
  status?: number;
  milliseconds?: number;
  problem?: string;
};

export type ChangePlan = Validation & {
  /** Of the stored configuration. Null if there is none of this name. */
  etag: string | null;
  active_configuration: string;
  /** Against the stored configuration. */
  changes: Change[];
  /** Against what the system runs. */
  active_changes: Change[];
  /** The system's own listeners are not those that it runs with. */
  listeners_changed: boolean;
  /** Absent from a server of 0.1.0. */
  active_revision?: number;
  drift?: Drift;
  probes?: Probe[];
  impact?: Impact;
  replay?: ReplayReport;
};

/** `rate` is per minute, as decimal text. */
export type DeckRate = { deck: string; prefix: string; rate: string };
export type SimulationResult = {
  reason: string;
  attempts: (Numbers & {
    route: string;
    nap: string;
    tier: number;
    fork_group?: number;
    application?: string;
    cost?: DeckRate;
  })[];
  price?: DeckRate;
  explanation: string[];
  output: string[];
  params: JsonObject;
  warnings?: Fault[];
};

export type RevisionEntry = {
  revision: number;
  configuration: string;
  user: string;
  time: string;
  reason: string;
  active: boolean;
  reverted?: boolean;
  message?: string;
  commit?: string;
};

export type CanaryOptions = Patch<CanaryTerms>;
export type CanarySide = {
  calls: number;
  answered: number;
  /** In percent. */
  asr: number;
  failures: Record<string, number>;
  setup_ms: number;
  short_calls: number;
};
export type CanaryStatus = {
  state: "running" | "promoted" | "reverted";
  reason: string;
  revision: number;
  percent: number;
  if_too_few_calls: CanaryTerms["if_too_few_calls"];
  too_few_calls: boolean;
  started_at: string;
  ends_at: string;
  canary: CanarySide;
  baseline: CanarySide;
  naps: { nap: string; direction: "incoming" | "outgoing"; canary: CanarySide; baseline: CanarySide }[];
};

export type SystemStatus = {
  system: {
    name: string;
    version: string;
    active_configuration: string;
    revision: number;
    locked: boolean;
    confirm_by?: string;
    /** The activation that was taken back, until the next activation or rollback. */
    reverted?: { revision: number; configuration: string; time: string; reason: string };
    runtime: { name: string; state: "running" | "failed"; problem?: string; restarts: number };
  };
  naps: { available_nap_cnt: number; unavailable_nap_cnt: number; available_nap_list: { name: string[] } };
  calls: { active_call_cnt: number };
  /** Until the next activation. */
  canary?: CanaryStatus;
};

/** SIP requests that were refused alike, without a call. The port and the numbers are those of the last. */
export type RefusedRequest = {
  address: string;
  port: number;
  transport: string;
  method: string;
  calling: string;
  called: string;
  reason: string;
  status: number;
  message: string;
  count: number;
  first_time: string;
  last_time: string;
  nap?: string;
  setting?: string;
};

export type Alarm = {
  id: number;
  type: string;
  severity: (typeof SEVERITIES)[number];
  subject: string;
  message: string;
  raised_at: string;
};

export type Rollout = Done & { revisions: { system: string; revision: number }[] };
