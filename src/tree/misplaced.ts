/** Says where an attribute belongs that was given in another place, or under another product's name. */
import type { Attribute } from "../../schemas/kit.js";
import { configurationType, type ElementType } from "../../schemas/tree.js";
import { own } from "../util/json.js";
import { memoize, obtain } from "../util/maps.js";
import { didYouMean, quote } from "../util/words.js";
import type { Path } from "./element.js";
import { columnHolderOf } from "./references.js";

/** What people and other products call our attributes. The first that an element has is meant. */
const OTHER_NAMES: readonly [RegExp, readonly string[]][] = [
  [/^(password|passwd|pwd|pass|secret|sharedsecret)$/, ["password", "pass", "secret"]],
  [/^(username|login|authuser(name)?)$/, ["user", "name"]],
  [/^(host(name)?|ip(address)?|address|server|proxy)$/, ["proxy_address", "address"]],
  [/^port$/, ["proxy_port"]],
  [/^(transport|protocol)$/, ["proxy_port_type", "port_type"]],
  [/^(enabled?|active)$/, ["enabled", "account_enabled"]],
  [/^(group|role)$/, ["user_group", "route_group"]],
  [/^profile$/, ["default_profile", "remapped_profile"]],
  [/^(prefix|pattern|number|dnis|callee)$/, ["called"]],
  [/^(ani|cli|caller(id)?)$/, ["calling"]],
  [/^(trunk|gateway|carrier|outgoingnap|tonap)$/, ["remapped_nap"]],
  [/^(incomingnap|fromnap)$/, ["nap"]],
  [/^(max(imum)?calls|channels|calllimit)$/, ["maximum_simultaneous_total_calls", "maximum_calls"]],
  [/^(max)?cps$/, ["maximum_calls_per_second"]],
  [/^script$/, ["routing_script"]],
];
const MOST_PLACES = 3;

/** proxyAddress and Proxy-Address are proxy_address. */
const folded = (key: string) => key.toLowerCase().replace(/[\s_-]/g, "");

/** The paths of an element's attributes, through its groups, by their folded names. */
const placesIn = memoize((schema: Attribute) => {
  const places = new Map<string, string[]>();
  function walk({ properties = {} }: Attribute, above: string): void {
    for (const [key, attribute] of Object.entries(properties)) {
      obtain(places, folded(key), () => []).push(above + key);
      walk(attribute, `${above}${key}.`);
    }
  }
  walk(schema, "");
  return places;
});

function advice(given: string, places: readonly string[]): string {
  const [first = ""] = places;
  if (first === given) return "; write each part of it as an object inside the one before";
  const named = places.slice(0, MOST_PLACES).map(quote).join(" or ");
  return first.includes(".") || given.includes(".") ? `; it belongs at ${named}` : ` (did you mean ${named}?)`;
}

/** Where else in the same element the unknown attribute at `keys` belongs, as the end of a message. */
export function placeWithin(schema: Attribute, keys: Path): string | undefined {
  const given = keys.join(".");
  const key = folded(given.slice(given.lastIndexOf(".") + 1));
  const names = [key, ...(OTHER_NAMES.find(([pattern]) => pattern.test(key))?.[1] ?? [])];
  const places = names.map((name) => placesIn(schema).get(folded(name))).find(Boolean);
  return places && advice(given, places);
}

/** The collections of a configuration whose members have each attribute. */
const ownersIn = memoize((root: ElementType) => {
  const owners = new Map<string, { collection: string; place: string }[]>();
  function walk({ children }: ElementType): void {
    for (const [collection, child] of Object.entries(children)) {
      for (const [key, [place = ""]] of placesIn(child.schema))
        obtain(owners, key, () => []).push({ collection, place });
      walk(child);
    }
  }
  walk(root);
  return owners;
});

/** As `placeWithin`, but it also looks among the columns that a configuration declares, and in its other elements. */
export function placeOf(
  type: ElementType,
  keys: Path,
  isDeclared: (collection: string, column: string) => boolean,
): string | undefined {
  const key = keys.at(-1) ?? "";
  const columns = columnHolderOf(type.schema);
  if (columns.key && columns.collection && isDeclared(columns.collection, key))
    return advice(key, [`${columns.key}.${key}`]);
  const within = placeWithin(type.schema, keys);
  if (within) return within;
  if (type === own(configurationType.children, "naps") && isDeclared("nap_columns", key))
    return "; it is a NAP column, and belongs in nap_columns_values, under the NAP's name";
  // A slip of the finger is likelier than an attribute of another element.
  if (didYouMean(key, [...Object.keys(type.schema.properties), ...Object.keys(type.children)])) return undefined;
  const owners = ownersIn(configurationType).get(folded(key)) ?? [];
  if (owners.length === 0 || owners.length > MOST_PLACES) return undefined;
  return `; it belongs in ${owners.map(({ collection, place }) => `${collection}, at ${quote(place)}`).join(", or in ")}`;
}
