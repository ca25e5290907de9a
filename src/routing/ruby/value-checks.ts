/** The values that a script may give each parameter. No complaint quotes a value, so each is logged only once. */
import { isIP } from "node:net";
import { isList, isObject, listOf, objectOf, own, switchOf, textOf, type Json } from "../../util/json.js";
import {
  headerPairs,
  isMatchAndReplace,
  LONGEST_ADDED,
  MANIPULATED,
  maySetHeader,
  TO_DELETE,
} from "../../util/script-headers.js";
import { quote } from "../../util/words.js";

/** Why a value will not do what it says, if it will not. `before` is the value that the script was given. */
type Check = (value: Json, before: Json | undefined) => string | undefined;

const isScalar = (value: Json | undefined) => typeof value !== "object" || value === null;
const scalar: Check = (value) => (isScalar(value) ? undefined : "has to be text or a number");
const aSwitch: Check = (value) => (switchOf(value) === undefined ? "has to be true, false, 1 or 0" : undefined);

/** `numbers` are the codes of ISUP that may stand for the words. */
function oneOf(words: string, numbers: readonly number[] = []): Check {
  const allowed = [...words.split(" "), ...numbers.map(String)];
  return (value) =>
    isScalar(value) && allowed.includes(textOf(value)) ? undefined : `has to be one of ${words.replaceAll(" ", ", ")}`;
}

const wholeNumber =
  (least: number, most: number): Check =>
  (value) =>
    /^\d+$/.test(textOf(value)) && Number(value) >= least && Number(value) <= most
      ? undefined
      : `has to be a number from ${least} to ${most}`;

const knownPresentation = oneOf("unspecified allowed restricted addr_restricted name_restricted", [0, 1]);
const presentation: Check = (value, before) =>
  /^(not_available|2)$/.test(textOf(value))
    ? "is sent as allowed, since SIP has no not_available"
    : knownPresentation(value, before);

const knownCategory = oneOf(
  "unspecified unknown operator operator_english subscriber ordinary subscriber_with_priority priority data test payphone",
  [0, 2, 10, 11, 12, 13, 15],
);
const category: Check = (value, before) =>
  /^(operator_(french|german|russian|spanish)|[1345])$/.test(textOf(value))
    ? "is sent as cpc=operator, without its language"
    : knownCategory(value, before);

const screening = oneOf("unspecified no pass fail network_provided", [0, 1, 2, 3]);
const subaddressType = oneOf("nsap nsap_ia5 nsap_bcd user");

/** The vendor's words, and then those of RFC 5806 §4 that differ. */
const diversionReason = oneOf(
  "unknown busy no_reply unconditional deflection deflection_immediate dte_out_of_order forwarding_by_called_dte " +
    "mobile_not_reachable user-busy no-answer unavailable out-of-service time-of-day do-not-disturb follow-me away",
);

const diversionReasons: Check = (value) =>
  value === "*" ? undefined : [value].flat().flatMap((reason) => diversionReason(reason, undefined) ?? [])[0];

/** The parameters that write the headers of a dialog, by their names and compact forms. */
const WRITERS: readonly (readonly [RegExp, string])[] = [
  [/^f(rom)?$/i, "call[:calling], :calling_display, :calling_host or :calling_parameters"],
  [/^to?$/i, "call[:called], :called_host or :called_parameters"],
  [/^(contact|m)$/i, "call[:contact_parameters]"],
];

function refusalOf(name: string): string {
  if (name === "") return "has a line without a name";
  const writers = WRITERS.find(([names]) => names.test(name))?.[1];
  const remedy = writers ? `; for the INVITE set ${writers}, or use a header rule` : "";
  return `cannot set the header ${quote(name)}${remedy}`;
}

const headers: Check = (value, before) => {
  if (!isObject(value) && typeof value !== "string") return "has to be a hash, or lines of Name:value";
  const given = new Set(headerPairs(before).map(({ name }) => name));
  const pairs = headerPairs(value);
  const refused = pairs.find(({ name }) => !maySetHeader(name) && !given.has(name));
  if (refused) return refusalOf(refused.name);
  const length = pairs.reduce((sum, pair) => sum + Buffer.byteLength(`${pair.name}: ${pair.value}\r\n`), 0);
  return length > LONGEST_ADDED ? `is cut to ${LONGEST_ADDED} bytes` : undefined;
};

const sipHeader: Check = (value, before) =>
  headerPairs(value).some((pair) => pair.value === TO_DELETE)
    ? `sends ${TO_DELETE} as a header's value; only call[:manipulation] removes a header by it`
    : headers(value, before);

const headerChanges: Check = (value) => {
  for (const { name, value: text } of headerPairs(value)) {
    if (isMatchAndReplace(text)) return `has no matchandreplace, so ${quote(name)} is left as it is; use a header rule`;
    if (text !== TO_DELETE && /^to[ _-]?delete$/i.test(text))
      return `sends that word as the value of ${quote(name)}; write ${TO_DELETE} to remove it`;
  }
  return headers(value, undefined);
};

const manipulation: Check = (value) => {
  const wanted = 'has to be a hash with the keys :invite, "18x" and "200"';
  if (!isObject(value)) return wanted;
  const complaints = Object.entries(value).flatMap(([message, changes]) => {
    if (!MANIPULATED.some((known) => known === message)) return `${wanted}, and not ${quote(message)}`;
    return headerChanges(changes ?? {}, undefined) ?? [];
  });
  return complaints[0];
};

const PARTS = ["user_param", "uri_param", "header_param"];

const parameters: Check = (value) =>
  isObject(value) && Object.entries(value).every(([part, text]) => PARTS.includes(part) && isScalar(text))
    ? undefined
    : "has to be a hash of texts under :user_param, :uri_param and :header_param";

const contactParameters: Check = (value, before) => {
  const isChanged = (part: string) => textOf(objectOf(value)[part]) !== textOf(objectOf(before)[part]);
  const isLost = ["user_param", "uri_param"].some((part) => isChanged(part) && textOf(objectOf(value)[part]) !== "");
  return parameters(value, before) ?? (isLost ? "sends only its :header_param" : undefined);
};

const contacts: Check = (value) => {
  const list = isList(value) ? value : objectOf(value).list;
  return isList(list) && listOf(list).every(isObject) ? undefined : "has to be an array of contacts, each a hash";
};

/** A call with no credit is to be refused: 0 seconds would mean no limit. */
const seconds: Check = (value) =>
  isScalar(value) && Number(value) > 0 ? undefined : "has to be a number of seconds above 0, and so sets no limit";

const CHECKS: Readonly<Record<string, Check>> = {
  calling_category: category,
  calling_screening: screening,
  calling_subscriber_screening: screening,
  called_isub_type: subaddressType,
  calling_isub_type: subaddressType,
  oli: wholeNumber(0, 255),
  mlpp_precedence_level: oneOf("flash_override flash immediate priority routine"),
  sip_scheme: oneOf("sip sips"),
  supp_private_scheme: oneOf("sip tel"),
  nap_proxy_ip: (value) => (isIP(textOf(value)) === 0 ? "has to be an IP address" : undefined),
  nap_proxy_port: wholeNumber(1, 65_535),
  nap_proxy_transport: oneOf("UDP TCP TLS"),
  redirecting_number_reason: diversionReason,
  original_called_number_reason: diversionReason,
  sip_header: sipHeader,
  manipulation,
  contact_parameters: contactParameters,
  forward_sip_parameters: aSwitch,
  forward_sip_domain: aSwitch,
  npdi: aSwitch,
  contacts,
  maximum_call_duration: seconds,
  diversion: oneOf("allowed not_allowed not_allowed_w_early_media"),
  diversion_reason: diversionReasons,
};

const BY_ENDING: readonly (readonly [string, Check])[] = [
  ["_presentation", presentation],
  ["_forward_enabled", aSwitch],
  ["_counter", wholeNumber(0, 99)],
  ["_parameters", parameters],
];

export const checkOf = (name: string): Check =>
  own(CHECKS, name) ?? BY_ENDING.find(([ending]) => name.endsWith(ending))?.[1] ?? scalar;
