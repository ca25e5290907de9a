/** Recognizes patterns and remaps in the syntax of other products, which ours would take for plain text. */
import { quote } from "../util/words.js";
import { endOfPattern } from "./numbers.js";

/** Wildcards of Asterisk, Cisco, shells and SQL, as parts of a regular expression. */
const WILDCARDS: Readonly<Record<string, string>> = {
  X: "\\d",
  Z: "[1-9]",
  N: "[2-9]",
  "?": "\\d",
  _: "\\d",
  ".": "\\d",
  "*": ".*",
  "%": ".*",
  T: ".*",
  "!": ".*",
  "@": ".*",
  "+": "\\+",
};

const WILDCARD_PATTERN = /^_?(?:\\?\+|[*#])?(?:[\dXZN?_.*%!]|\[[\d-]+\])*[T@#]?$/i;
/** Dialled as they are written, such as *67 or *21*5550100#. */
const SERVICE_CODE = /^(?:[*#]+\d{1,4}(?:[*#]\d*)*|[*#]\d+#|\*\*|#+|\d+(?:[*#]\d+)+#?)$/;

function hasWildcards(text: string): boolean {
  if (!WILDCARD_PATTERN.test(text) || SERVICE_CODE.test(text)) return false;
  // Without a digit, a few letters are more likely a user's name.
  return /[XZNT?_.*%!@[]/i.test(text) && !/^[a-z]{1,2}$/i.test(text.replace(/^X+$/, "*"));
}

/** A pattern with wildcards, as the source of a regular expression. */
function sourceOf(pattern: string): string {
  const isAsterisk = pattern.startsWith("_");
  const body = pattern
    .replace(/^_/, "")
    .replace(/^\\/, "")
    .replace(/\.\*/g, "*")
    // Cisco's dot before ! or @ only marks the access code.
    .replace(/\.(?=[!@])/, "");
  // Asterisk's dot takes the rest of the number, and its star is the key.
  const isRest = (at: number) => at === body.length - 1 && (isAsterisk || !body.endsWith(".."));
  const source = body.replace(/\[[^\]]*\]|[^]/g, (token, at: number) => {
    if (token === "." && isRest(at)) return ".+";
    if (token === "*" && isAsterisk) return "\\*";
    return WILDCARDS[token.toUpperCase()] ?? token;
  });
  const counted = source.replace(/(?:\\d){2,}/g, (run) => `\\d{${run.length / 2}}`);
  return `^${counted}$`.replace(/(?:\.\*)+\$$/, "").replace(/^\^(?:\.\*)+/, "");
}

function wildcardForm(pattern: string): string {
  const source = sourceOf(pattern);
  return /^\^?$/.test(source) ? "leave it empty to match any number" : `write /${source}/`;
}

/** The regular expression that was probably meant, if it is another than this. */
function mendedSource(source: string): string | undefined {
  const [, start = "", body = "", end = ""] = /^(\^?)(.*?)(\$?)$/s.exec(source) ?? [];
  // A run of zeros is the one digit that people do repeat with a star.
  if (/^(?:\\\+)?\d{2,}\*$/.test(body) && !/^0+\*$/.test(body)) return `^${body.slice(0, -1)}`;
  if (/\d|XX/.test(body) && /[XZNT%!]/i.test(body) && hasWildcards(body)) {
    const meant = sourceOf(body);
    return start !== "" && end === "" ? meant.replace(/\$$/, "") : meant;
  }
  // A backslash too many, from a quoted string; and the groups and counts of sed and Cisco.
  let mended = source.replace(/\\\\(?=[d+*])/g, "\\").replace(/\\\{([\d,]+)\\\}/g, "{$1}");
  mended = mended.replace(/\\\(([^()]*[.*[][^()]*)\\\)/g, "($1)");
  return mended === source ? undefined : mended;
}

function expressionAdvice(text: string): string | undefined {
  const end = endOfPattern(text);
  if (end < 0) return undefined;
  const source = text.slice(1, end);
  if (/^[\d+\\]*\/$/.test(text.slice(end + 1))) return `is a remap, and this place only matches: write /${source}/`;
  const mended = mendedSource(source);
  return mended && `is read as a regular expression, where that means something else: write /${mended}/`;
}

function exactForm(text: string): string | undefined {
  if (/^plan[: ]/i.test(text)) return `write plan:${text.slice(5).trim()}`;
  if (/^\+?\d+x+#?$/.test(text)) return `write plan:${text.replace(/#?$/, "#")}`;
  if (/^\+?\d+(?:\.\d+)+$/.test(text)) return `write ${text.replaceAll(".", "")}`;
  if (hasWildcards(text)) return wildcardForm(text);
  if (/^\+?\d+(?: ?[,;|] ?\+?\d+)+$/.test(text))
    return `write /^(${text.replace(/ ?[,;|] ?/g, "|").replaceAll("+", "\\+")})$/`;
  const [, low = "", high = ""] = /^(\d+) ?- ?(\d+)$/.exec(text) ?? [];
  if (low.length === high.length && low < high) return `write plan:[${low}-${high}]# for a range`;
  if (/^\+?[\d ().-]+$/.test(text)) return `write ${text.replace(/[ ().-]/g, "")}`;
  const source = /^(?:m|~ ?|regexp?:)\/(.*)\/$/.exec(text)?.[1] ?? text.replace(/^(?:~ ?|re(?:gexp?)?:)/, "");
  if (source === text && !/^\^|[$\\[\]|{]|\.[*+]/.test(text))
    return /^[^*#].*\*$/.test(text) ? `write /^${text.slice(0, -1)}/` : undefined;
  const anchored = source.replace(/^(\^?)\+/, "$1\\+");
  return `a regular expression goes between slashes, as in /${mendedSource(anchored) ?? anchored}/`;
}

/** What is amiss with a number match, and our form of it. The text follows the match in a sentence. */
export function matchAdvice(text: string): string | undefined {
  if (/^(?:\+?\d*|\/\^\d+\/)$/.test(text)) return undefined;
  if (text.startsWith("/")) return expressionAdvice(text);
  if (text.startsWith("plan:")) {
    const pattern = text.slice(5);
    const isForeign = pattern !== "*" && /[XZNT_.?%!]|.\*$/.test(pattern) && hasWildcards(pattern);
    return isForeign ? `has wildcards that a dial pattern lacks: ${wildcardForm(pattern)}` : undefined;
  }
  const form = exactForm(text);
  return form && `is matched as exact text; ${form}`;
}

function substitution(source: string, replacement: string): string {
  const pattern = (mendedSource(source) ?? source).replace(/^(\^?)\+/, "$1\\+");
  const mended = replacement
    .replace(/\$\{(\d)\}|\$(\d)|\\g<(\d)>/g, "\\$1$2$3")
    .replace(/[$\\]?&/g, "\\0")
    .trim();
  return `/${pattern}/${mended}/`;
}

/** The remap that drops some digits from the start and puts others there. */
function stripAndPrefix(count: string | undefined, prefix = ""): string {
  return Number(count ?? 0) === 0 ? `/^/${prefix}/` : `/^.{${count}}/${prefix}/`;
}

const REMAP_FORMS: [RegExp, (...groups: string[]) => string][] = [
  // Cisco's translation rules.
  [/^(?:rule \d+ )?\/([^/]*)\/ +\/([^/]*)\/$/, substitution],
  // sed, Perl and Kamailio's subst.
  [/^s?\/([^/]*)\/([^/]*)\/[gi]*$/, substitution],
  [/^s\|([^|]*)\|([^|]*)\|[gi]*$/, substitution],
  [/^s#([^#]*)#([^#]*)#[gi]*$/, substitution],
  // NAPTR records.
  [/^s?!([^!]*)!([^!]*)![gi]*$/, substitution],
  [/^(?:s\/|(?=\^))([^/]*)\/([^/]*)\/?$/, substitution],
  [/^\^?(\+?\d+) ?[-=]> ?(\+?\d*)$/, (from = "", to = "") => substitution(`^${from}`, to)],
  // Asterisk, Kamailio and FreeSWITCH.
  [
    /^(\+?\d*)(?:\$\{(?:EXTEN|CALLERID\(num\)|destination_number)(?::(\d+))?\}|\$[rft]U)$/,
    (prefix, count) => stripAndPrefix(count, prefix),
  ],
  [/^strip\("?(\d+)"?\);?$/, (count) => stripAndPrefix(count)],
  [/^prefix\("?(\+?\d+)"?\);?$/, (prefix) => stripAndPrefix("0", prefix)],
  [/^(\+?\d+)(?:\*|%|\.\*|[$\\][01]|&)$/, (prefix) => stripAndPrefix("0", prefix)],
];

function remapForm(text: string): string | undefined {
  for (const [syntax, translate] of REMAP_FORMS) {
    const found = syntax.exec(text);
    if (found) return translate(...found.slice(1));
  }
  return undefined;
}

/** As `matchAdvice`, of a remap. */
export function remapAdvice(text: string): string | undefined {
  if (/^\+?\d*$/.test(text)) return undefined;
  if (!text.startsWith("/")) {
    const form = remapForm(text);
    if (form === undefined && !/[/\\$^|{}()[\]<>%?]/.test(text) && !hasWildcards(text)) return undefined;
    const ours = form ? `write ${form}` : "a rewrite has the form /regex/replacement/, such as /^0/44/";
    return `is sent as it stands, in place of the whole number; ${ours}`;
  }
  const closed = text.slice(endOfPattern(text) + 1).includes("/") ? text : `${text}/`;
  const form = remapForm(closed);
  if (form === undefined) return undefined;
  if (/\$[{(a-z]/i.test(form.slice(endOfPattern(form))))
    return "has a variable, which is sent as it stands; capture digits with (...), and write them as \\1";
  return form === closed ? undefined : `is in another product's syntax; write ${form}`;
}

/** As `matchAdvice`, of a prefix in a digit map or list. */
export function prefixAdvice(cell: string): string | undefined {
  const pattern = cell.replace(/^\/(.*)\/$/, "$1").replace(/^\^/, "");
  if (pattern === cell && (!hasWildcards(cell) || /^\*\d+$|^[\d.]+\d$/.test(cell))) return undefined;
  const prefix = /^_?\\?(\+?\d+)(?:[X?_.*%!T$]|\\d[*+]?)*#?$/i.exec(pattern)?.[1];
  if (cell === "*") return "fits only numbers that begin with the star key; leave the cell empty for any number";
  const form = prefix ? `write ${quote(prefix)}, which fits every number that begins so` : "give each prefix a row";
  return `is a pattern, and a row takes a plain prefix; ${form}`;
}
