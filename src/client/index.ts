export { Client, pathOf } from "./client.js";
export type {
  ApplyOptions,
  ClientOptions,
  PlanOptions,
  ReadingOptions,
  RequestOptions,
  TypedCollection,
} from "./client.js";
export type { PhoneRegistration, RegistrationFilter, RegistrationPage } from "../../schemas/registrations.js";
export { ApiError, ConnectionError, type HttpReply } from "./http.js";
export type { EventOptions, LiveCalls } from "./live-calls.js";
export type { CallControl, LegHandle, MixerHandle } from "../live/call-control.js";
export type { LiveEvent, LiveJoin, LiveLeg, LiveMixer } from "../live/types.js";
export type {
  Activation,
  Alarm,
  CallAttempt,
  CallFilter,
  CallImport,
  CallRecord,
  CallRecordPage,
  CallSummary,
  CallSummaryRow,
  CallTotals,
  Grouping,
  CanaryOptions,
  CanarySide,
  CanaryStatus,
  Change,
  ChangePlan,
  Collections,
  LoginServer,
  DeckRate,
  Done,
  Impact,
  ImpactChange,
  Drift,
  Patch,
  Probe,
  RateDeck,
  ReplayDestination,
  ReplayGroup,
  ReplayReport,
  RevisionEntry,
  Rollout,
  Session,
  SimulationResult,
  SystemStatus,
  TestOutcome,
  Validation,
} from "./types.js";
