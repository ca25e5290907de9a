/** History-Info (RFC 7044), and its conversion to and from Diversion (RFC 7544). */
import { parameter, split } from "../../sip/syntax.js";
import { formatAddress, parseAddress, parseUri, unescapeUser } from "../../sip/uri.js";
import { ANONYMOUS_URI } from "./words.js";

/** One forwarding of a call. */
export interface Diversion {
  /** Of the party that forwarded it. */
  readonly uri: string;
  /** As the Diversion header spells it. */
  readonly reason: string;
  /** How many forwardings it stands for, if it says. */
  readonly counter: string;
  readonly isPrivate: boolean;
}

/** RFC 7544 §5 and §6. */
const CAUSES = [
  { cause: "404", reason: "unknown" },
  { cause: "302", reason: "unconditional" },
  { cause: "486", reason: "user-busy" },
  { cause: "408", reason: "no-answer" },
  { cause: "480", reason: "deflection" },
  { cause: "487", reason: "deflection" },
  { cause: "503", reason: "unavailable" },
];
export const PLACEHOLDER = "sip:unknown@unknown.invalid";
const MOST_PLACEHOLDERS = 9;

const causeFor = (reason: string) => CAUSES.find((each) => each.reason === reason)?.cause ?? "404";
const causeIn = (entry: string) => parameter(parseUri(parseAddress(entry).uri)?.parameters ?? "", "cause");
const reasonIn = (entry: string) => CAUSES.find(({ cause }) => cause === causeIn(entry))?.reason;
const indexOf = (entry: string) => parameter(parseAddress(entry).parameters, "index");
const isPrivate = (entry: string) => /[?&]privacy=[^&]*history/i.test(unescapeUser(parseAddress(entry).uri));
const userOf = (uri: string) => parseUri(uri)?.user;

/** Privacy for the whole message is written into each entry, so that it goes wherever they go (RFC 7044 §10.1.1). */
export function markedHistory(value: string, privacy = ""): string {
  if (!/\b(history|header)\b/i.test(privacy)) return value;
  const marked = split(value, ",").map((entry) => {
    const address = parseAddress(entry);
    const uri = `${address.uri}${address.uri.includes("?") ? "&" : "?"}Privacy=history`;
    return isPrivate(entry) ? entry : formatAddress({ ...address, uri });
  });
  return marked.join(", ");
}

/** For a peer outside the trust domain (RFC 7044 §10.1.2). */
export function anonymousIfPrivate(entry: string): string {
  if (!isPrivate(entry)) return entry;
  const cause = causeIn(entry);
  return `<${ANONYMOUS_URI}${cause ? `;cause=${cause}` : ""}>${parseAddress(entry).parameters}`;
}

/** Whether Diversion can say all that the entries do (RFC 7544 §3.5). */
export const isOnlyDiversions = (entries: readonly string[]): boolean =>
  entries.length > 1 && entries.slice(1).every(reasonIn);

/** Oldest first. An entry with a cause is where the call was forwarded to, by the entry that `mp` names or else the one before. */
export function diversionsIn(entries: readonly string[]): Diversion[] {
  const byIndex = new Map(entries.map((entry) => [indexOf(entry), entry]));
  return entries.flatMap((entry, place) => {
    const reason = reasonIn(entry);
    const mappedFrom = parameter(parseAddress(entry).parameters, "mp");
    const diverting = (mappedFrom && byIndex.get(mappedFrom)) ?? entries[place - 1];
    if (!reason || !diverting) return [];
    return { uri: parseAddress(diverting).uri, reason, counter: "1", isPrivate: isPrivate(diverting) };
  });
}

/** Those of `diversions` that `known` does not tell of. */
export function missingFrom(known: readonly Diversion[], diversions: readonly Diversion[]): Diversion[] {
  const users = new Set(known.map(({ uri }) => userOf(uri)));
  return diversions.filter(({ uri }) => !users.has(userOf(uri)));
}

/** History-Info has no counter, so a placeholder stands for each further forwarding (RFC 7544 §5, note 4). */
function withPlaceholders(diversion: Diversion): Diversion[] {
  const length = Math.min(MOST_PLACEHOLDERS, Number(diversion.counter) - 1 || 0);
  const unknown = { uri: PLACEHOLDER, reason: "unknown", counter: "1", isPrivate: false };
  return [...Array.from({ length }, () => unknown), diversion];
}

/** `entries`, and after them the diversions that they lack, oldest first, which led to `target` (RFC 7544 §3.4, §5). */
export function withDiversions(entries: readonly string[], diversions: readonly Diversion[], target: string): string[] {
  const known = diversionsIn(entries);
  // A counter also counts those that the entries have.
  const added = known.length > 0 ? missingFrom(known, diversions) : diversions.flatMap(withPlaceholders);
  const all = [...entries];
  if (added.length === 0) return all;
  let index = indexOf(entries.at(-1) ?? "");
  let cause: string | undefined;
  const append = (uri: string, headers: string) => {
    const next = index ? `${index}.1` : "1";
    all.push(
      cause ? `<${uri};cause=${cause}${headers}>;index=${next};mp=${index}` : `<${uri}${headers}>;index=${next}`,
    );
    index = next;
  };
  for (const diversion of added) {
    append(diversion.uri, diversion.isPrivate ? "?Privacy=history" : "");
    cause = causeFor(diversion.reason);
  }
  // A cause can only be a parameter of a SIP URI.
  append(/^sips?:/i.test(target) ? target : PLACEHOLDER, "");
  return all;
}
