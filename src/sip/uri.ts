/** URIs (RFC 3261 §19.1, RFC 3966) and the addresses that hold them (RFC 3261 §20.10). */
import { bracketed } from "../util/addresses.js";
import { fromWire, quoted, toWire, trim, unquoted } from "./syntax.js";

/** Each part as it is on the wire. Parameters keep their leading semicolon. */
export interface Uri {
  readonly scheme: string;
  readonly user: string;
  readonly userParameters: string;
  /** Empty in a tel URI. */
  readonly host: string;
  readonly port: number | undefined;
  readonly parameters: string;
  readonly headers: string;
}

const SIP_URI =
  /^(sips?):(?:([^@;:]*)([;:][^@]*)?@)?(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?(;[^?]*)?(?:\?(.*))?$/i;

export function parseUri(text: string): Uri | undefined {
  if (/[\0- <>"]/.test(text)) return undefined;
  const sip = SIP_URI.exec(text);
  if (!sip) {
    const [, user, userParameters = ""] = /^tel:([^;]+)(;.*)?$/i.exec(text) ?? [];
    return user === undefined
      ? undefined
      : { scheme: "tel", user, userParameters, host: "", port: undefined, parameters: "", headers: "" };
  }
  const port = sip[6] === undefined ? undefined : Number(sip[6]);
  if (port === 0 || (port ?? 0) > 65535) return undefined;
  const afterUser = sip[3] ?? "";
  return {
    scheme: (sip[1] ?? "").toLowerCase(),
    user: sip[2] ?? "",
    // What follows a colon is a password, which nothing here may pass on.
    userParameters: afterUser.startsWith(";") ? afterUser : "",
    host: sip[4] ?? sip[5] ?? "",
    port,
    parameters: sip[7] ?? "",
    headers: sip[8] ?? "",
  };
}

export function formatUri({ scheme, user, userParameters, host, port, parameters, headers }: Uri): string {
  if (scheme === "tel") return `tel:${user}${userParameters}${parameters}`;
  const at = user === "" ? "" : `${user}${userParameters}@`;
  return `${scheme}:${at}${bracketed(host)}${port === undefined ? "" : `:${port}`}${parameters}${headers === "" ? "" : `?${headers}`}`;
}

const percent = (character: string) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;

/** Any text as a user part or a parameter's value. */
export const escapeUser = (text: string): string =>
  /^[\w+*.-]*$/.test(text) ? text : toWire(text).replace(/[^\w+*.!~'()$-]/g, percent);

/** `a=1;b`, from a script or a setting, as parameters that cannot break out of their URI or header. */
export function escapeParameters(text: string): string {
  return text
    .split(";")
    .reduce(
      (all, item) => (item === "" ? all : `${all};${toWire(item).replace(/[^\w+*.!~'()&$=%/:[\]-]/g, percent)}`),
      "",
    );
}

export function unescapeUser(wire: string): string {
  return fromWire(
    wire.includes("%")
      ? wire.replace(/%([\da-f]{2})/gi, (_all, hex: string) => String.fromCharCode(parseInt(hex, 16)))
      : wire,
  );
}

export interface Address {
  /** Without its quotes. */
  readonly display: string;
  readonly uri: string;
  readonly parameters: string;
}

/** Also splits any other value, such as `90;refresher=uac`, from its parameters. */
export function parseAddress(value: string): Address {
  const quote = value.startsWith('"') ? (/^"(?:[^"\\]|\\.)*"/.exec(value)?.[0].length ?? 0) : 0;
  const open = value.indexOf("<", quote);
  const close = value.indexOf(">", open);
  const mark = value.indexOf(";", quote);
  if (open >= 0 && close >= 0 && (mark < 0 || mark > open)) {
    return {
      display: unquoted(trim(value, 0, open)),
      uri: trim(value, open + 1, close),
      parameters: trim(value, close + 1),
    };
  }
  // Without brackets, parameters belong to the header and not to the URI (§20.10).
  return {
    display: "",
    uri: trim(value, 0, mark < 0 ? value.length : mark),
    parameters: mark < 0 ? "" : value.slice(mark),
  };
}

export function formatAddress({ display, uri, parameters }: Address): string {
  return `${display === "" ? "" : `${quoted(display)} `}<${uri}>${parameters}`;
}

export const uriOf = (address: string): Uri | undefined => parseUri(parseAddress(address).uri);

/** A telephone number is the same with or without its visual separators (RFC 3966 §5.1.1). */
export function numberOf(uri: Uri | undefined): string {
  const user = unescapeUser(uri?.user ?? "");
  const isTelephone = uri?.scheme === "tel" || uri?.parameters.includes("user=phone");
  return isTelephone && /^\+?[\d*#().-]+$/.test(user) ? user.replace(/[().-]/g, "") : user;
}
