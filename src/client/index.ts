export { Client, pathOf } from "./client.js";
export type { ApplyOptions, ClientOptions, ReadingOptions, RequestOptions, TypedCollection } from "./client.js";
export { ApiError, ConnectionError, type HttpReply } from "./http.js";
export type {
  Activation,
  Alarm,
  Change,
  ChangePlan,
  Collections,
  DeckRate,
  Done,
  Patch,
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
