/** The JSON Schema vocabulary that element types are written in, and shorthands that keep literal types. */

export type Json = string | number | boolean | null | readonly Json[] | JsonObject;
export interface JsonObject {
  readonly [key: string]: Json | undefined;
}

/** Text with a grammar of its own. src/deploy/formats.ts has the check for each. */
export type Format =
  | "name"
  | "line"
  | "token"
  | "duration"
  | "time"
  | "time-zone"
  | "address"
  | "host"
  | "host-port"
  | "cidr"
  | "url"
  | "sip-uri"
  | "ldap-url"
  | "ldap-dn"
  | "ldap-filter"
  | "ldap-attribute"
  | "cause"
  | "regex"
  | "dialled-number"
  | "name-pattern"
  | "type-pattern"
  | "number-match"
  | "number-remap";

export interface Attribute {
  readonly type: "string" | "integer" | "number" | "boolean" | "array" | "object";
  readonly description?: string;
  /** Only values that differ from it are stored, so a released default never changes. */
  readonly default?: Json;
  readonly enum?: readonly string[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly maxItems?: number;
  readonly format?: Format;
  readonly items?: Attribute;
  readonly properties?: Readonly<Record<string, Attribute>>;
  /** `true` takes any JSON. */
  readonly additionalProperties?: boolean | Attribute;
  readonly readOnly?: boolean;
  /** What a file must be, checked when it is uploaded. */
  readonly contentMediaType?: string;
  /** The collection whose member this names: a path from the configuration, or from the root if it starts with "/". */
  readonly "x-refers-to"?: string;
  /** The reference follows a rename, but may name what does not exist. */
  readonly "x-loose"?: boolean;
  /** Values of a reference that stand for something built in. */
  readonly "x-also"?: readonly string[];
  /** Never read back. A "hashed" secret is stored only as its hash. */
  readonly "x-secret"?: "kept" | "hashed";
  /**
   * The attributes that say where a secret, or a digest of it, is sent: "group.key" in the same element, or
   * collection, "*" and key, joined by "/", in its configuration. Who changes one must give the secret again.
   */
  readonly "x-sent-to"?: readonly string[];
  /** Public PEM text. A private key is refused in it, and masked if it is stored already. */
  readonly "x-public-pem"?: boolean;
  /** Stored beside the tree; the attribute holds the content's hash. */
  readonly "x-blob"?: "text" | "base64";
  /** Why the runtime ignores this setting. */
  readonly "x-inert"?: string;
  /** The collection that declares this object's further keys. */
  readonly "x-columns"?: string;
  /** The shortest and longest duration allowed. */
  readonly "x-between"?: readonly [string, string];
}

export interface ObjectSchema extends Attribute {
  readonly type: "object";
  readonly properties: Readonly<Record<string, Attribute>>;
}

type Extra = Omit<Attribute, "type" | "enum" | "items" | "properties" | "additionalProperties" | "description">;
type Properties = Readonly<Record<string, Attribute>>;
type Plain<Type> = { readonly type: Type; readonly default: Json; readonly description: string };

export function text(description: string, extra: Extra = {}): Plain<"string"> {
  return { type: "string", default: "", maxLength: 1024, format: "line", description, ...extra };
}

/** Text of several lines, such as a note or a PEM block. */
export function prose(description: string, extra: Extra = {}): Plain<"string"> {
  return { type: "string", default: "", maxLength: 65_536, description, ...extra };
}

export function content(description: string, encoding: "text" | "base64" = "text"): Plain<"string"> {
  const extra: Extra = { "x-blob": encoding };
  return { type: "string", default: "", description, ...extra };
}

export function name(description: string): Plain<"string"> {
  return text(description, { format: "name" });
}

/** `sentTo` is as in "x-sent-to", and empty for a secret that never leaves the gateway. */
export function secret(description: string, sentTo: readonly string[], extra: Extra = {}): Plain<"string"> {
  return text(description, { "x-secret": "kept", "x-sent-to": sentTo, ...extra });
}

export function reference(collection: string, description: string, extra: Extra = {}): Plain<"string"> {
  return text(description, { "x-refers-to": collection, ...extra });
}

export function duration(description: string, initial: string, least: string, most: string): Plain<"string"> {
  return text(description, { format: "duration", default: initial, minLength: 1, "x-between": [least, most] });
}

export function flag(description: string, initial = false, extra: Extra = {}): Plain<"boolean"> {
  return { type: "boolean", default: initial, description, ...extra };
}

export function integer(description: string, initial: number, minimum: number, maximum: number): Plain<"integer"> {
  const range: Extra = { minimum, maximum };
  return { type: "integer", default: initial, description, ...range };
}

/** One of `values`; the first is the default unless `extra` names another. */
export function choice<const Values extends readonly [string, ...string[]]>(
  description: string,
  values: Values,
  extra: Extra = {},
): Plain<"string"> & { readonly enum: Values } {
  return { type: "string", enum: values, default: values[0], description, ...extra };
}

export function list<const Item extends Attribute>(
  description: string,
  items: Item,
  extra: Extra = {},
): Plain<"array"> & { readonly items: Item } {
  return { type: "array", items, default: [], maxItems: 1000, description, ...extra };
}

export function references(collection: string, description: string) {
  return list(description, { type: "string", format: "name", minLength: 1, "x-refers-to": collection });
}

export function texts(format: Format, description: string, extra: Extra = {}) {
  return list(description, { type: "string", format, minLength: 1, maxLength: 1024 }, extra);
}

export function element<const Members extends Properties>(properties: Members) {
  return { type: "object", additionalProperties: false, properties } as const;
}

export function group<const Members extends Properties>(
  description: string,
  properties: Members,
  extra: Extra = {},
): Plain<"object"> & { readonly additionalProperties: false; readonly properties: Members } {
  return { ...element(properties), default: {}, description, ...extra };
}

/** An object whose keys and values are the user's own. */
export function anything(description: string) {
  return { type: "object", additionalProperties: true, default: {}, description } as const;
}
