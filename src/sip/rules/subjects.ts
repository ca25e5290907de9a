/** The parts of a message that rules can name. docs/header-rules.md lists them. */
import { isIP } from "node:net";
import { isHost } from "../../util/addresses.js";
import { randomId } from "../compose.js";
import { keyOf } from "../message.js";
import { audioOf } from "../sdp.js";
import { fromWire, isToken, parameter, quoted, toWire, withoutParameters } from "../syntax.js";
import {
  escapeUser,
  formatAddress,
  formatUri,
  parseAddress,
  parseUri,
  unescapeUser,
  type Address,
  type Uri,
} from "../uri.js";
import type { MessageDraft } from "./draft.js";

/** Reads and writes text. Undefined is "not there", and writing it removes. A value that does not fit changes nothing. */
export interface Subject {
  readonly read: (draft: MessageDraft) => string | undefined;
  readonly write?: (draft: MessageDraft, value: string | undefined) => void;
  /** Adds one more, where there can be several. */
  readonly add?: (draft: MessageDraft, value: string) => void;
  readonly isRemovable?: boolean;
}

interface Part<Whole> {
  readonly read: (whole: Whole) => string | undefined;
  readonly write: (whole: Whole, value: string | undefined) => Whole;
}

function parameterText(name: string, value: string | undefined, format: (value: string) => string): string {
  if (value === undefined) return "";
  return value === "" ? `;${name}` : `;${name}=${format(value)}`;
}

function parameterPart<Whole extends { parameters: string }>(
  name: string,
  format: (value: string) => string,
): Part<Whole> {
  if (!isToken(name) || name.toLowerCase() === "tag")
    throw new Error(`"${name}" is not a parameter that a rule can name`);
  return {
    read: (whole) => parameter(whole.parameters, name.toLowerCase()),
    write: (whole, value) => ({
      ...whole,
      parameters: withoutParameters(whole.parameters, [name.toLowerCase()]) + parameterText(name, value, format),
    }),
  };
}

function uriPart([part, ...rest]: readonly string[]): Part<Uri> {
  if (part === "uri_param" && rest.length > 0) return parameterPart(rest.join("."), escapeUser);
  if (part === "user" && rest.length === 0)
    return { read: (uri) => unescapeUser(uri.user), write: (uri, value = "") => ({ ...uri, user: escapeUser(value) }) };
  if (part === "host" && rest.length === 0)
    return { read: (uri) => uri.host, write: (uri, host = "") => (isHost(host) ? { ...uri, host } : uri) };
  if (part !== "port" || rest.length > 0)
    throw new Error(
      `"${[part, ...rest].join(".")}" is none of user, host, port, uri, display, param.NAME and uri_param.NAME`,
    );
  return {
    read: (uri) => uri.port?.toString(),
    write: (uri, value = "") => ({
      ...uri,
      port: /^[1-9]\d{0,4}$/.test(value) && Number(value) < 65536 ? Number(value) : undefined,
    }),
  };
}

function inUriText(path: readonly string[]): Part<string> {
  if (path.length === 0)
    return {
      read: (text) => text,
      write: (text, value = "") => (parseUri(value) && /^[!-~]+$/.test(value) ? value : text),
    };
  const part = uriPart(path);
  return {
    read(text) {
      const uri = parseUri(text);
      return uri && part.read(uri);
    },
    write(text, value) {
      const uri = parseUri(text);
      return uri ? formatUri(part.write(uri, value)) : text;
    },
  };
}

function addressPart(path: readonly string[]): Part<Address> {
  if (path.join(".") === "display")
    return {
      read: ({ display }) => fromWire(display),
      write: (address, value = "") => ({ ...address, display: toWire(value) }),
    };
  const part = inUriText(path.join(".") === "uri" ? [] : path);
  return {
    read: ({ uri }) => part.read(uri),
    write: (address, value) => ({ ...address, uri: part.write(address.uri, value) }),
  };
}

function headerPart(path: readonly string[]): Part<string> {
  if (path[0] !== "param") {
    const part = addressPart(path);
    return {
      read: (text) => part.read(parseAddress(text)),
      write: (text, value) => formatAddress(part.write(parseAddress(text), value)),
    };
  }
  const part = parameterPart<{ parameters: string }>(path.slice(1).join("."), (value) =>
    isToken(value) ? value : quoted(toWire(value)),
  );
  return {
    read: (text) => part.read(parseAddress(text)),
    write(text, value) {
      const { parameters } = parseAddress(text);
      return text.slice(0, text.length - parameters.length) + part.write({ parameters }, value).parameters;
    },
  };
}

/** Transactions and dialogs depend on these. */
const FIXED = ["via", "call-id", "cseq", "content-length"];
const ESSENTIAL = [...FIXED, "from", "to", "contact", "max-forwards", "content-type", "route", "record-route"];

function wildcard(pattern: string): Subject {
  const matches = (key: string) => key.startsWith(pattern.slice(0, -1).toLowerCase()) && !ESSENTIAL.includes(key);
  return {
    read: (draft) => draft.fields.find(({ key }) => matches(key))?.value,
    write(draft) {
      draft.fields = draft.fields.filter(({ key }) => !matches(key));
    },
    isRemovable: true,
  };
}

/** A whole From or To may be rewritten, but keeps its tag. */
function keepingTag(old: string, value: string): string {
  const address = parseAddress(value);
  const tag = parameter(parseAddress(old).parameters, "tag");
  if (!parseUri(address.uri)) return old;
  return formatAddress({
    ...address,
    parameters: withoutParameters(address.parameters, ["tag"]) + (tag === undefined ? "" : `;tag=${tag}`),
  });
}

function header([name = "", ...rest]: readonly string[]): Subject {
  if (!isToken(name)) throw new Error(`"${name}" is not a header name`);
  if (name.endsWith("*") && rest.length === 0) return wildcard(name);
  const key = keyOf(name);
  const index = /^\d+$/.test(rest[0] ?? "") ? Number(rest[0]) : undefined;
  const path = rest.slice(index === undefined ? 0 : 1);
  const part = path.length > 0 ? headerPart(path) : undefined;
  const read = (draft: MessageDraft) => {
    const value = draft.values(key)[index ?? 0];
    if (value === undefined) return undefined;
    return part ? part.read(value) : fromWire(value);
  };
  if (FIXED.includes(key)) return { read };
  const isParty = key === "from" || key === "to";
  const write = (draft: MessageDraft, value: string | undefined) => {
    const values = draft.values(key);
    const old = values[index ?? 0];
    if (part) {
      if (old !== undefined) values[index ?? 0] = part.write(old, value);
    } else if (value === undefined) values.splice(index ?? 0, index === undefined ? values.length : 1);
    else values.splice(index ?? 0, 1, isParty ? keepingTag(old ?? "", toWire(value)) : toWire(value));
    draft.setValues(name, values);
  };
  const add =
    part || isParty
      ? undefined
      : (draft: MessageDraft, value: string) => draft.setValues(name, [...draft.values(key), toWire(value)]);
  return { read, write, add, isRemovable: part !== undefined || !ESSENTIAL.includes(key) };
}

const DIRECTION = /^a=(sendrecv|sendonly|recvonly|inactive)$/gm;

const sdpWriter =
  (fits: (value: string) => boolean, edit: (body: string, value: string) => string) =>
  (draft: MessageDraft, value = "") => {
    if (fits(value) && audioOf(draft.body)) draft.body = edit(draft.body, value);
  };

const SIMPLE = new Map<string, Subject>(
  Object.entries({
    method: { read: (draft) => draft.original.method },
    body: { read: (draft) => fromWire(draft.body) || undefined },
    status: {
      read: (draft) => (draft.status === 0 ? undefined : String(draft.status)),
      write(draft, value = "") {
        // Turning a failure into a success, or the reverse, would leave the two ends in different states.
        const kind = (status: number) => (status <= 100 ? status : Math.min(3, Math.floor(status / 100)) + 1000);
        if (/^[1-6]\d\d$/.test(value) && kind(Number(value)) === kind(draft.status)) draft.status = Number(value);
      },
    },
    "sdp.address": {
      read: (draft) => audioOf(draft.body)?.address,
      write: sdpWriter(
        (value) => isIP(value) !== 0,
        (body, value) => body.replace(/^c=.*$/gm, `c=IN IP${isIP(value)} ${value}`),
      ),
    },
    "sdp.port": { read: (draft) => audioOf(draft.body)?.port.toString() },
    "sdp.origin_address": { read: (draft) => /^o=.* (\S+)$/m.exec(draft.body)?.[1] },
    "sdp.direction": {
      read: (draft) =>
        audioOf(draft.body) ? (draft.body.match(DIRECTION)?.at(-1)?.slice(2) ?? "sendrecv") : undefined,
      write: sdpWriter(
        (value) => `a=${value}`.match(DIRECTION)?.[0] === `a=${value}`,
        (body, value) =>
          body.match(DIRECTION) ? body.replace(DIRECTION, `a=${value}`) : body.replace(/^(?=m=)/m, `a=${value}\r\n`),
      ),
    },
  } satisfies Record<string, Subject>),
);

/** Throws if `text` names nothing. */
export function compileSubject(text: string): Subject {
  const [kind, ...path] = text.split(".");
  const simple = SIMPLE.get(text);
  if (simple) return simple;
  if (/^\d$/.test(text)) return { read: (draft) => draft.groups[Number(text)] };
  if (/^random\.[1-9]\d?$/.test(text)) return { read: () => randomId(50).slice(0, Number(path[0])) };
  if (kind === "header") return header(path);
  if (kind === "var" && path.length > 0) {
    const write = (draft: MessageDraft, value: string | undefined) =>
      void (value === undefined ? draft.variables.delete(text) : draft.variables.set(text, value));
    return { read: (draft) => draft.variables.get(text), write, isRemovable: true };
  }
  if (kind !== "request_uri")
    throw new Error(`"${text}" is not a subject such as header.from.user, request_uri.host, status or sdp.address`);
  const part = inUriText(path);
  return {
    read: (draft) => (draft.status === 0 ? part.read(draft.uri) : undefined),
    write(draft, value) {
      if (draft.status === 0) draft.uri = part.write(draft.uri, value);
    },
    isRemovable: path.length > 0,
  };
}
