/** Values as people read them. */
import { isList, isObject, type Json } from "../util/json.js";
import { membersOf } from "./api.js";

export const number = (value: number): string => value.toLocaleString("en");

export const percent = (value: number | undefined): string => (value === undefined ? "–" : `${Math.round(value)}%`);

const two = (value: number) => String(Math.floor(value)).padStart(2, "0");

export function clockTime(time: string | number): string {
  const date = new Date(time);
  return [date.getHours(), date.getMinutes(), date.getSeconds()].map(two).join(":");
}

/** In the browser's zone. */
export function dateTime(time: string | number): string {
  const date = new Date(time);
  return `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())} ${clockTime(time)}`;
}

/** Reads a trace's 2026/03/25 10:29:15.156 +0400. */
export const traceTime = (text: string): number =>
  Date.parse(text.replaceAll("/", "-").replace(/ (\S+) ([+-]\d\d)/, "T$1$2:"));

export const duration = (seconds: number): string => `${Math.floor(seconds / 60)}:${two(seconds % 60)}`;

const ACRONYMS =
  /\b(acl|api|asr|cdr|csv|db|dns|dn|dtmf|enum|hep|http|id|ip|isup|ldap|nap|nas|nat|prack|radius|rtp|sdp|sip|sipi|snmp|srtp|tls|url|uui)(s?)\b/g;

/** An attribute's or a collection's key as a heading. */
export function label(key: string): string {
  const words = key
    .replaceAll("_", " ")
    .replace(/\bcfg(s?)\b/, "setting$1")
    .replace("h248", "H.248")
    .replace(/setting$/, "settings")
    .replace(ACRONYMS, (_all, letters: string, plural: string) => letters.toUpperCase() + plural);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Any value on one line. */
export function brief(value: Json | undefined): string {
  if (isList(value)) return value.map((item) => (isObject(item) ? `(${brief(item)})` : brief(item))).join(", ");
  if (isObject(value))
    return membersOf(value)
      .map(([key, inner]) => `${key}: ${isObject(inner) ? `(${brief(inner)})` : brief(inner)}`)
      .join(", ");
  if (typeof value === "boolean") return value ? "yes" : "no";
  const text = String(value ?? "");
  return text.length > 300 ? `${text.slice(0, 300)}…` : text;
}
