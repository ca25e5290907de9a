/** Takes out of a body what validation refuses. No route or NAP is left taking more calls than it did. */
import { configurationType } from "../../../schemas/tree.js";
import { DEFAULT_SITE, editorOf } from "../../deploy/install.js";
import { Validator } from "../../deploy/validator.js";
import { Draft, emptyState } from "../../tree/draft.js";
import type { Path } from "../../tree/element.js";
import { renderElement } from "../../tree/render.js";
import { existing } from "../../tree/resolve.js";
import { attributeOf, typeAt } from "../../tree/values.js";
import { Failure, summarize, type Fault } from "../../util/failure.js";
import { objectOf, own, type Json, type JsonObject, type MutableJson } from "../../util/json.js";
import { editable } from "./convert.js";
import type { Notes } from "./notes.js";

/** Each round sees up to 1,000 faults, and those that the last one's repairs have caused. */
const MOST_ROUNDS = 200;

/** The configuration as a recursive GET would give it, or else its faults. */
async function validate(body: JsonObject, name: string): Promise<{ rendered?: JsonObject; errors: readonly Fault[] }> {
  const draft = new Draft(emptyState);
  const editor = editorOf(draft, DEFAULT_SITE);
  try {
    editor.create(["configurations"], body, name);
    editor.finish("Migration", { leavesReferences: true });
  } catch (error) {
    if (error instanceof Failure) return { errors: error.errors };
    throw error;
  }
  const configuration = existing(draft.root, ["configurations", name]);
  const blobs = (hash: string) => draft.blobs.get(hash) ?? Buffer.alloc(0);
  const { errors } = await new Validator([]).prove(configuration, blobs);
  if (errors.length > 0) return { errors };
  const view = { recursive: true, meta: false, blobs, canRead: () => true };
  return { rendered: renderElement(configuration, configurationType, view), errors };
}

const valueAt = (body: JsonObject, path: Path) =>
  path.reduce<Json | undefined>((outer, key) => own(objectOf(outer), key), body);

/** The element that a fault is in, and the attribute, down to a list at most. */
function locate(body: JsonObject, steps: Path): { element: Path; keys: Path } {
  let length = 0;
  let type = configurationType;
  for (let child; (child = own(type.children, steps[length] ?? "")) && steps.length >= length + 2; length += 2)
    type = child;
  const element = steps.slice(0, length);
  // A name with a slash, which is a fault in itself, has been taken for several steps.
  if (length > 0 && valueAt(body, element) === undefined) {
    const collection = element.slice(0, -1);
    const rest = `${steps.slice(length - 1).join("/")}/`;
    const name = Object.keys(objectOf(valueAt(body, collection))).find((each) => rest.startsWith(`${each}/`));
    return { element: name === undefined ? element : [...collection, name], keys: [] };
  }
  const keys: string[] = [];
  let attribute = attributeOf(type.schema, steps[length] ?? "");
  for (const key of steps.slice(length)) {
    keys.push(key);
    if (attribute?.type !== "object") break;
    attribute = attributeOf(attribute, steps[length + keys.length] ?? "");
  }
  return { element, keys };
}

class Repairs {
  /** One repair may mend several faults, so each element gets one a round. */
  private readonly touched = new Set<string>();

  constructor(
    private readonly body: MutableJson,
    private readonly notes: Notes,
  ) {}

  get count(): number {
    return this.touched.size;
  }

  mend(steps: Path, fault: string): void {
    const { element, keys } = locate(this.body, steps);
    const place = element.join("/");
    if (element.length === 0 || this.touched.has(place)) return;
    const outcome = this.repair(element, keys);
    if (outcome === undefined) return;
    this.touched.add(place);
    this.notes.needsRetyping(element, `${outcome}: ${fault.replace(`${element.slice(-2).join("/")}: `, "")}`);
  }

  private repair(element: Path, keys: Path): string | undefined {
    const [collection, name = ""] = element;
    const isFile = typeAt(element, configurationType).schema.properties.content !== undefined;
    // A route without its pattern would match every call.
    const goesWhole = collection === "routes" || isFile || keys.length === 0 || keys[0] === "name";
    const isNap = collection === "naps" || collection === "nap_columns_values";
    // A NAP without one of its settings, such as TLS or a black list, must carry no calls.
    const disables = isNap && valueAt(this.body, ["naps", name, "enabled"]) === true;
    if (disables && keys[0] !== "name") {
      editable(this.body, ["naps", name]).enabled = false;
      return "the NAP is disabled";
    }
    if (!goesWhole && this.remove([...element, ...keys])) return `${keys.join(".")} is left out`;
    return this.remove(element) ? "it is left out" : undefined;
  }

  private remove(path: Path): boolean {
    if (valueAt(this.body, path) === undefined) return false;
    return delete editable(this.body, path.slice(0, -1))[path.at(-1) ?? ""];
  }
}

/** Resolves to the valid configuration, as a recursive GET would give it. `body` is changed on the way. */
export async function repair(body: MutableJson, name: string, notes: Notes): Promise<JsonObject> {
  const prefix = `/configurations/${name}/`;
  for (let round = 1; ; round++) {
    const { rendered, errors } = await validate(body, name);
    if (rendered) return rendered;
    const repairs = new Repairs(body, notes);
    for (const { path, message } of errors)
      if (path.startsWith(prefix)) repairs.mend(path.slice(prefix.length).split("/"), message);
    if (repairs.count === 0 || round === MOST_ROUNDS)
      throw new Error(`No valid configuration can be made of it: ${summarize(errors)}`);
  }
}
