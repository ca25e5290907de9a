/** From a unit's JSON to a body of our shape. What validation makes of that is left to repair.ts. */
import { gatewaySchema } from "../../../schemas/gateway.js";
import { configurationType, type ElementType } from "../../../schemas/tree.js";
import { mapTexts } from "../../documents/environment.js";
import { holdsNothing } from "../../tree/attribute-merger.js";
import type { Path } from "../../tree/element.js";
import { merge, type Merging } from "../../tree/merge.js";
import { defaultsOf, NOT_SHOWN } from "../../tree/values.js";
import {
  assign,
  isObject,
  listOf,
  objectOf,
  own,
  switchOf,
  textOf,
  type JsonObject,
  type MutableJson,
} from "../../util/json.js";
import type { Notes } from "./notes.js";
import { membersOf, namesIn } from "./unit.js";
import { filtersInUse, formerValue, transportOf } from "./unpublished.js";

/** Stands for a secret that the unit did not show, while the rest is validated. */
const UNKNOWN_SECRET = "unknown";

/** The object at `path` of `root`, replaced by a copy that may be edited. It is made if it is not there. */
export function editable(root: MutableJson, path: Path): MutableJson {
  let parent = root;
  for (const key of path) {
    const child: MutableJson = { ...objectOf(own(parent, key)) };
    assign(parent, key, child);
    parent = child;
  }
  return parent;
}

/** Keeps what `type` has a place for, and notes the rest. */
function known(element: JsonObject, type: ElementType, path: Path, notes: Notes): MutableJson {
  const skip = (_keys: Path, message: string) => notes.skip(path, message);
  const how: Merging = {
    replace: true,
    // "false" and "10" must not fall back to defaults that enable a NAP and lift its limits.
    untyped: true,
    skipsUnknownValues: true,
    error: (_keys, message) => notes.needsRetyping(path, message),
    warning: (_keys, message) => notes.needsRetyping(path, message),
    unknown: (keys) => {
      const [key = ""] = keys;
      if (path.length > 0 || !holdsNothing(element[key]))
        skip(keys, `Trunkline has no ${keys.join(".")}${formerValue(path, element, keys)}`);
    },
    store: (text) => text,
  };
  const result: MutableJson = { ...merge(type.schema, undefined, element, how, [], Object.keys(type.children)) };
  if (type.schema.properties.content && element.content === undefined)
    notes.needsRetyping(path, "the unit did not show its content, so it is empty");
  // Its key names a member.
  if (path.length > 0) delete result.name;
  for (const [key, child] of Object.entries(type.children)) {
    const members = membersOf(element[key]);
    if (element[key] !== undefined && !isObject(element[key]) && !holdsNothing(element[key]))
      notes.needsRetyping([...path, key], "it is left out, since it is no object of members by name");
    if (members.length === 0) continue;
    const converted = members.map(([given, member]) => {
      const name = (members.length === 1 && child.fixedName) || given;
      return [name, known(member, child, [...path, key, name], notes)] as const;
    });
    result[key] = Object.fromEntries(converted);
  }
  return result;
}

/** The vendor's attributes of listeners are not published, so each gets a loopback address of its own until it is typed. */
function placeListeners(body: MutableJson, given: JsonObject, notes: Notes): void {
  let count = 0;
  const place = (stack: string, name: string, shown: JsonObject) => {
    const path = ["sip_stacks", stack, "sip_transport_servers", name];
    count++;
    const listener = editable(body, path);
    listener.address = `127.0.${Math.floor(count / 256)}.${count % 256}`;
    if (!shown.transport) listener.transport = transportOf(name, body);
    notes.needsRetyping(path, "set its address, port and transport. It listens on loopback until then");
  };
  const present = new Set<string>();
  for (const [stack, element] of membersOf(given.sip_stacks)) {
    for (const [name, listener] of membersOf(element.sip_transport_servers)) {
      present.add(name);
      if (!listener.address) place(stack, name, listener);
    }
  }
  const [stack = "sip"] = namesIn(body.sip_stacks);
  for (const [, nap] of membersOf(body.naps)) {
    for (const name of listOf(nap.sip_transport_servers).map(textOf)) {
      if (present.has(name)) continue;
      present.add(name);
      place(stack, name, {});
    }
  }
}

/** Dropping a NAP's reference would change what it means, so what it refers to is made, with our defaults. */
function supplyReferred(body: MutableJson, notes: Notes): void {
  const supply = (collection: string, name: string, message: string) => {
    if (name === "" || own(objectOf(body[collection]), name)) return;
    editable(body, [collection, name]);
    notes.needsRetyping([collection, name], message);
  };
  const profile = (name: unknown) =>
    supply("profiles", textOf(name), "the unit did not show it, so it has our defaults");
  for (const [, nap] of membersOf(body.naps)) {
    profile(nap.default_profile);
    for (const name of listOf(nap.port_ranges))
      supply("host_port_ranges", textOf(name), "set its address and ports, if audio is to be anchored");
  }
  for (const [, route] of membersOf(body.routes)) {
    profile(route.remapped_source_leg_profile);
    profile(route.remapped_destination_leg_profile);
  }
}

function declareColumns(body: MutableJson, collection: string, rows: readonly JsonObject[]): void {
  const builtIn = own(configurationType.children, collection)?.seed?.({ sipHost: "", sipPort: 0 }) ?? {};
  const used = new Set(rows.flatMap((row) => Object.keys(row)));
  const undeclared = [...used].map((name) => [name, {}] as const);
  body[collection] = { ...Object.fromEntries(undeclared), ...builtIn, ...objectOf(body[collection]) };
}

/** A unit shows some secrets as empty. */
function markHiddenSecrets(body: MutableJson): void {
  for (const [name, nap] of membersOf(body.naps)) {
    const { user, password } = objectOf(objectOf(nap.sip_cfg).authentication_parameters);
    if (user && !password)
      editable(body, ["naps", name, "sip_cfg", "authentication_parameters"]).password = UNKNOWN_SECRET;
  }
  for (const [name, { secret }] of membersOf(body.radius_servers))
    if (!secret) editable(body, ["radius_servers", name]).secret = UNKNOWN_SECRET;
}

/** Our routes have no such switch, and skipping it would put them to use. */
function dropDisabledRoutes(body: MutableJson, given: JsonObject, notes: Notes): void {
  const routes = editable(body, ["routes"]);
  for (const [name, route] of membersOf(given.routes)) {
    if (switchOf(route.enabled) !== false) continue;
    delete routes[name];
    notes.skip(["routes", name], "it is disabled on the unit");
  }
}

function supplyRouting(body: MutableJson, given: JsonObject, notes: Notes): void {
  const shows = (key: string) => membersOf(given.gateways).some(([, gateway]) => gateway[key]);
  if (shows("routing_script")) return;
  const path = ["gateways", "gateway"];
  notes.needsRetyping(
    path,
    `set routing_script and filters. The unit did not show them, so simple_routing routes until then`,
  );
  const filters = shows("filters") ? [] : filtersInUse(body);
  if (filters.length === 0) return;
  editable(body, path).filters = [...listOf(defaultsOf(gatewaySchema).filters), ...filters];
  notes.needsRetyping(path, `check filters. Columns that are filled in have turned on ${filters.join(", ")}`);
}

export function convert(given: JsonObject, notes: Notes): MutableJson {
  const shown = mapTexts(given, (text, attribute) =>
    attribute?.["x-secret"] && text === NOT_SHOWN ? UNKNOWN_SECRET : text,
  );
  const body = known(shown, configurationType, [], notes);
  dropDisabledRoutes(body, given, notes);
  placeListeners(body, given, notes);
  supplyReferred(body, notes);
  declareColumns(
    body,
    "route_columns",
    membersOf(body.routes).map(([, route]) => objectOf(route.custom_attributes)),
  );
  declareColumns(
    body,
    "nap_columns",
    membersOf(body.nap_columns_values).map(([, values]) => values),
  );
  markHiddenSecrets(body);
  supplyRouting(body, given, notes);
  // Its scripts were written for the vendor's types.
  if (body.routing_scripts) editable(body, ["gateways", "gateway"]).vendor_script_values = true;
  return body;
}
