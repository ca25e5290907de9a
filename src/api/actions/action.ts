import type { Attribute } from "../../../schemas/kit.js";
import type { Level, Section } from "../../../schemas/user-group.js";
import type { Eventually } from "../../util/async.js";
import type { JsonObject } from "../../util/json.js";
import type { ApiRequest, Reply, Services } from "../request.js";

/** A request that is not plain reading or editing of the tree. openapi.yaml is made from these. */
export interface Action {
  readonly method: "GET" | "POST" | "PUT" | "DELETE";
  /** Such as /systems/{system}/lock. */
  readonly path: string;
  readonly summary: string;
  /** The rights that it takes. */
  readonly needs: Partial<Record<Section, Level>>;
  /** Otherwise it is put to the node that {system} in its path, or else the parameter `system`, names. */
  readonly staysLocal?: boolean;
  /** Each parameter's description. */
  readonly query?: Readonly<Record<string, string>>;
  readonly body?: Attribute;
  /** The JSON Schema of the reply, if it is not just a message; or the media type of one that is not JSON. */
  readonly reply?: JsonObject | string;
  /** `names` are the parts of the path that stand in braces. */
  run(request: ApiRequest, services: Services, ...names: string[]): Eventually<Reply>;
}

/** The schema of a reply that has at least these keys. One that ends in ? is optional. */
export function replyWith(properties: Readonly<Record<string, JsonObject>>): JsonObject {
  const entries = Object.entries(properties);
  return {
    type: "object",
    required: entries.flatMap(([key]) => (key.endsWith("?") ? [] : [key])),
    properties: Object.fromEntries(entries.map(([key, schema]) => [key.replace(/\?$/, ""), schema])),
  };
}

export const TEXT = { type: "string" };
export const COUNT = { type: "integer" };
export const SWITCH = { type: "boolean" };
export const OBJECT = { type: "object" };
export const listWith = (items: JsonObject): JsonObject => ({ type: "array", items });
export const FAULTS = listWith(replyWith({ path: TEXT, message: TEXT, "example?": OBJECT }));

/** An action's parameters, with their descriptions. */
export function parametersOf({ path, query, staysLocal }: Action): Readonly<Record<string, string>> {
  return staysLocal || path.includes("{system}")
    ? (query ?? {})
    : { ...query, system: "The system that is to answer, if not this one." };
}
