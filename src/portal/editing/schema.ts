/** The tree of schemas, which the portal is built with, so that a new collection needs no code here. */
import type { Attribute } from "../../../schemas/kit.js";
import { rootType, type ElementType } from "../../../schemas/tree.js";
import { own, type Json } from "../../util/json.js";
import { namesIn, type Path } from "../api.js";
import { label } from "../format.js";
import { link } from "../location.js";

const MOST_SUGGESTIONS = 500;

export const childrenOf = (type: ElementType): [string, ElementType][] =>
  Object.entries(type.children).filter(([, child]) => !child.hidden);

/** Of the element, or of the collection's members. */
export function typeAt(path: Path): ElementType | undefined {
  let type: ElementType | undefined = rootType;
  for (let at = 0; at < path.length; at += 2) type = own(type?.children, path[at] ?? "");
  return type?.hidden ? undefined : type;
}

/** A type's title in the middle of a sentence. */
export const nounOf = ({ title }: ElementType): string =>
  title.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());

/** The file database that every configuration begins with. Its collections are shown as the configuration's own. */
export const FILES = ["file_dbs", "File_DB"];

const TITLES: Readonly<Record<string, string>> = {
  custom_files: "Lists and custom files",
  routesets_digitmaps: "Digit maps",
  routesets_definitions: "Routeset definitions",
  file_dbs: "File databases",
};

/** Of a collection. */
export const titleOf = (key: string): string => own(TITLES, key) ?? label(key);

export function trailTo(path: Path): [string, string][] {
  const trail = path
    .slice(0, -1)
    .map((step, at): [string, string] => [at % 2 === 0 ? titleOf(step) : step, link(path.slice(0, at + 1))]);
  const isInFiles = path.length > 4 && path[2] === FILES[0] && path[3] === FILES[1];
  return isInFiles ? trail.toSpliced(2, FILES.length) : trail;
}

export function blankOf({ properties, type, default: initial }: Attribute): Json {
  if (properties) return Object.fromEntries(Object.entries(properties).map(([key, inner]) => [key, blankOf(inner)]));
  return initial ?? (type === "object" ? {} : "");
}

async function namesAt(base: Path, [step, ...rest]: Path): Promise<string[]> {
  if (step === undefined) return namesIn(base, { limit: MOST_SUGGESTIONS });
  const steps = step === "*" ? await namesIn(base) : [step];
  return (await Promise.all(steps.map((next) => namesAt([...base, next], rest)))).flat();
}

/** Names in the collection that a schema points to from `configuration`. None, if the user may not read it. */
export async function namesReferred(
  target: string,
  configuration: string,
  mayRead: (section: ElementType["section"]) => boolean,
): Promise<string[]> {
  const [base, steps] = target.startsWith("/")
    ? [[], target.slice(1).split("/")]
    : [["configurations", configuration], target.split("/")];
  const type = typeAt([...base, ...steps]);
  return type && mayRead(type.section) ? namesAt(base, steps) : [];
}
