/** Reads a vendor's unit. Every request is a GET, to the address that was given. */
import { configurationType, type ElementType } from "../../../schemas/tree.js";
import { exchange, type HttpRequest } from "../../client/http.js";
import { holdsFiles } from "../../documents/layout.js";
import { META } from "../../tree/values.js";
import { decodeText } from "../../util/encoding.js";
import { complaintOf } from "../../util/failure.js";
import {
  assign,
  isObject,
  objectOf,
  own,
  parseJson,
  textOf,
  type JsonObject,
  type MutableJson,
} from "../../util/json.js";
import { quote } from "../../util/words.js";

export interface Access extends Pick<HttpRequest, "ca" | "timeout"> {
  readonly user: string;
  readonly password: string;
}

export const namesIn = (collection: unknown): string[] =>
  Object.keys(objectOf(collection)).filter((name) => name !== META);

export const membersOf = (collection: unknown): [string, JsonObject][] =>
  namesIn(collection).map((name) => [name, objectOf(own(objectOf(collection), name))]);

/** A unit takes what follows a dot for the format of the reply. */
const step = (name: string) => `/${encodeURIComponent(name).replaceAll(".", "%2E")}`;

export class Unit {
  /** The paths whose replies were not Unicode, and were read as Windows-1252. */
  readonly guessedEncodings: string[] = [];

  constructor(
    private readonly origin: string,
    private readonly access: Access,
  ) {}

  /** The only one, or else the one that its systems run. */
  async chooseConfiguration(): Promise<string> {
    const names = namesIn(await this.get("/configurations"));
    if (names.length === 1) return names[0] ?? "";
    const systems = Object.values(await this.get("/systems?recursive=yes").catch(() => ({}))).map(objectOf);
    const running = systems.map((system) => textOf(system.active_configuration ?? system.target_configuration));
    const [active, another] = names.filter((name) => running.includes(name));
    if (active !== undefined && another === undefined) return active;
    throw new Error(`Give --configuration. The unit has ${names.map(quote).join(", ") || "none"}`);
  }

  async configuration(name: string): Promise<JsonObject> {
    const path = `/configurations${step(name)}`;
    return this.withFiles(await this.get(`${path}?recursive=yes`), configurationType, path);
  }

  /** Undefined if this user may not list them. */
  users(): Promise<string[] | undefined> {
    return this.get("/users").then(namesIn, () => undefined);
  }

  /** Asks for each file that the recursive reply only names. */
  private async withFiles(element: JsonObject, type: ElementType, path: string): Promise<JsonObject> {
    if (type.schema.properties.content) return element.content === undefined ? this.get(path) : element;
    const result: MutableJson = { ...element };
    for (const [key, child] of Object.entries(type.children)) {
      if (!holdsFiles(child) || !isObject(element[key])) continue;
      const members: MutableJson = { ...element[key] };
      for (const name of namesIn(members))
        assign(members, name, await this.withFiles(objectOf(members[name]), child, `${path}/${key}${step(name)}`));
      result[key] = members;
    }
    return result;
  }

  private async get(path: string): Promise<JsonObject> {
    const { user, password, ca, timeout } = this.access;
    const headers = {
      Accept: "application/json",
      "Content-Type": "application/json",
      Authorization: `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`,
    };
    const { status, body } = await exchange({ method: "GET", url: new URL(this.origin + path), headers, ca, timeout });
    if (status === 401) throw new Error(`${this.origin} refused the user ${quote(user)} or the password`);
    // A redirection is not followed, since the password would go with it.
    if (status !== 200) throw new Error(`${this.origin} answered GET ${path} with status ${status}`);
    // Ruby 1.8 passes on a file's bytes as they were uploaded.
    if (complaintOf(() => decodeText(body))) this.guessedEncodings.push(path);
    const text = decodeText(body, "windows-1252");
    const value = complaintOf(() => parseJson(text)) ? undefined : parseJson(text);
    if (isObject(value)) return value;
    throw new Error(`${this.origin} answered GET ${path} with no JSON object. Is its RESTful interface on?`);
  }
}
