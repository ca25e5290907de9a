/** A finished call as the spools and the databases hold it. Lists rather than objects, since every call writes one. */
import { parseOwn } from "../util/json.js";

export const LINE_VERSION = 1;

/** As in the variable TerminationSource, or empty. */
export type EndSource = "TermInd" | "JoinedLink" | "App" | "Engine" | "";

export type LegCharges = readonly [
  cost: string | null,
  price: string | null,
  billedSeconds: number,
  destination: string,
  currency: string,
];

export type LegQuality = readonly [codec: string, mos: number | null, lost: number | null, jitter: number | null];

/** Times are in milliseconds since 1970, and 0 for what did not happen. */
export type LegLine = readonly [
  identity: readonly [isIncoming: 0 | 1, id: number, callId: string, nap: string, route: string],
  numbers: readonly [called: string, calling: string],
  times: readonly [startedAt: number, alertedAt: number, answeredAt: number, endedAt: number],
  ending: readonly [cause: number, source: EndSource],
  charges: LegCharges | 0,
  quality: LegQuality | 0,
];

export type CallLine = readonly [
  version: typeof LINE_VERSION,
  session: string,
  /** 0 if it is not known. */
  revision: number,
  /** A power failure can bring back a call that had ended, so one that was restored may be in the history already. */
  isRestored: 0 | 1,
  digits: string,
  legs: readonly LegLine[],
];

/** A caller chooses the length of its numbers, but not that of our lines. */
export const clip = (text: string): string => (text.length > 256 ? text.slice(0, 256) : text);

/** Throws if a power failure has damaged it. */
export function parseCallLine(text: string): CallLine {
  const line = parseOwn<CallLine>(text);
  const [version, session] = line;
  if (version !== LINE_VERSION || !/^[\da-f]{32}$/.test(session)) throw new Error("it is not a call of this version");
  return line;
}

/** In either case, and with or without the spaces of text records or the hyphens of a UUID. */
export function sessionIdIn(text: string): string | undefined {
  const id = text.replace(/[\s'"-]/g, "").toLowerCase();
  return /^[\da-f]{32}$/.test(id) ? id : undefined;
}
