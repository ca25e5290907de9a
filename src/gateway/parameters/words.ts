/** Values that scripts spell one way and SIP another. */

export class Spelling {
  private readonly toSip: Map<string, string>;
  private readonly toScript: Map<string, string>;

  /** By the script's word. Any other is the same in both. SIP has no word of its own for those in `onlySent`. */
  constructor(words: Readonly<Record<string, string>>, onlySent: Readonly<Record<string, string>> = {}) {
    this.toSip = new Map(Object.entries({ ...words, ...onlySent }));
    this.toScript = new Map(Object.entries(words).map(([script, sip]) => [sip, script]));
  }

  sip(word: string): string {
    return this.toSip.get(word) ?? word;
  }

  script(word: string): string {
    return this.toScript.get(word.toLowerCase()) ?? word;
  }
}

/** RFC 5806 §4. */
export const DIVERSION_REASONS = new Spelling(
  {
    busy: "user-busy",
    no_reply: "no-answer",
    mobile_not_reachable: "unavailable",
    dte_out_of_order: "out-of-service",
  },
  { deflection_immediate: "deflection", forwarding_by_called_dte: "deflection" },
);
/** The numbers are ISUP's, which a script may give in place of the words. */
export const CATEGORIES = new Spelling(
  {
    subscriber: "ordinary",
    subscriber_with_priority: "priority",
    operator_english: "operator",
  },
  {
    unspecified: "",
    operator_french: "operator",
    operator_german: "operator",
    operator_russian: "operator",
    operator_spanish: "operator",
    0: "unknown",
    1: "operator",
    2: "operator",
    3: "operator",
    4: "operator",
    5: "operator",
    10: "ordinary",
    11: "priority",
    12: "data",
    13: "test",
    15: "payphone",
  },
);
/** RFC 4715 §5. */
export const SUBADDRESS_TYPES = new Spelling({ nsap_ia5: "nsap-ia5", nsap_bcd: "nsap-bcd" });
/** By their number in the namespace q735 (RFC 4412 §10.4). */
export const PRECEDENCES = ["flash_override", "flash", "immediate", "priority", "routine"];

export const ANONYMOUS_URI = "sip:anonymous@anonymous.invalid";

/** Parameters that are call parameters of their own, or belong to one leg. */
export const OWN_PARAMETERS = [
  "tag",
  "transport",
  "maddr",
  "lr",
  "cpc",
  "oli",
  "isup-oli",
  "isub",
  "isub-encoding",
  "rn",
  "rn-context",
  "npdi",
  "spid",
  "cic",
  "cic-context",
];

/** Marks the contacts of our own 3xx. A caller that follows one keeps its old To (RFC 3261 §8.1.3.4). */
export const REDIRECTED = ";redirected";
