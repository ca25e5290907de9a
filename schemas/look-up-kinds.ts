/** The one list of the kinds of look-up. Types, Ruby scripts, simulate, route tests, traces and metrics follow it. */

interface Declaration {
  /** The key of `params` that gets its answer. One service of the gateway has it in `lookUps`. */
  readonly kind: string;
  /** The reason that a Ruby script raises to ask the question that it has put in `params[kind]`. */
  readonly scriptReason?: string;
  /** Other keys of `params` that its service may set. */
  readonly alsoAnswers?: readonly string[];
}

const DECLARED = [
  { kind: "authorization", scriptReason: "authorization_required" },
  { kind: "enum_query", scriptReason: "enum_query_required", alsoAnswers: ["dns_query"] },
  { kind: "http" },
  { kind: "http_query", scriptReason: "http_query_required" },
  { kind: "ldap", scriptReason: "ldap_required" },
] as const satisfies readonly Declaration[];

export type LookUpKind = (typeof DECLARED)[number]["kind"];

export const LOOK_UPS: readonly Declaration[] = DECLARED;

/** Every key of `params` that can hold an answer. */
export const ANSWER_KEYS: readonly string[] = LOOK_UPS.flatMap(({ kind, alsoAnswers = [] }) => [kind, ...alsoAnswers]);

export const isLookUpKind = (name: unknown): name is LookUpKind => LOOK_UPS.some(({ kind }) => kind === name);
