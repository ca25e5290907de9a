/** Works out an element's new attributes from a body. It stores their files, and puts hashes in place of passwords. */
import type { Attribute } from "../../schemas/kit.js";
import type { ElementType } from "../../schemas/tree.js";
import { complaintOf } from "../util/failure.js";
import { isList, isObject, type Json, type JsonObject } from "../util/json.js";
import type { Draft } from "./draft.js";
import type { EditOptions } from "./edit-options.js";
import { lastOf, type Path } from "./element.js";
import { NOT_BASE64 } from "./files.js";
import { merge, type Merging } from "./merge.js";
import { placeOf } from "./misplaced.js";
import type { Report } from "./shape.js";
import { META } from "./values.js";

/** Takes what is found in the element at `path`. */
export interface Findings {
  errorsAt(path: Path): Report;
  warningsAt(path: Path): Report;
  sawSecret(type: ElementType, path: Path, keys: Path): void;
}

export function holdsNothing(value: Json | undefined): boolean {
  if (isList(value)) return value.length === 0;
  return isObject(value) ? Object.entries(value).every(([key, inner]) => key === META || holdsNothing(inner)) : !value;
}

export class AttributeMerger {
  constructor(
    private readonly draft: Draft,
    private readonly options: EditOptions,
    private readonly findings: Findings,
  ) {}

  merge(
    path: Path,
    type: ElementType,
    old: JsonObject | undefined,
    body: JsonObject,
    replace: boolean,
    files: ReadonlyMap<string, Buffer> | undefined,
  ): JsonObject {
    const how: Merging = {
      replace,
      untyped: this.options.untyped ?? false,
      skipsUnknownValues: this.options.strict === false,
      error: this.findings.errorsAt(path),
      warning: this.findings.warningsAt(path),
      unknown: (keys, message) => {
        const [key = ""] = keys;
        const isVendors = keys.length === 1 && type.ignoredWhileEmpty?.includes(key);
        if (isVendors && holdsNothing(body[key])) return;
        const fault = isVendors ? `${key} is a vendor setting that Trunkline does not have` : message;
        if (this.options.strict === false) how.warning(keys, `${fault}; skipped`);
        else how.error(keys, fault);
      },
      placeOf: (keys) =>
        placeOf(type, keys, (columns, name) => Boolean(this.draft.get([...path.slice(0, 2), columns, name]))),
      sawSecret: (keys) => this.findings.sawSecret(type, path, keys),
      store: (text, attribute, keys) => {
        const complain = (message: string) => how.error(keys, `${keys.join(".")} ${message}`);
        const content = files?.get(keys.join("."));
        return content ? this.attach(content, attribute, complain) : this.store(text, attribute, complain);
      },
    };
    const values = merge(type.schema, old, body, how, [], Object.keys(type.children));
    return type.schema.properties.name && !values.name ? { ...values, name: lastOf(path) } : values;
  }

  private store(text: string, attribute: Attribute, complain: (message: string) => void): string {
    if (!attribute["x-blob"]) {
      if (text.length <= (attribute.maxLength ?? Infinity) && this.options.hashOf) return this.options.hashOf(text);
      complain(`is longer than ${attribute.maxLength} characters`);
      return "";
    }
    if (attribute["x-blob"] === "base64" && NOT_BASE64.test(text)) complain("is not base64");
    return this.attach(Buffer.from(text, attribute["x-blob"] === "text" ? "utf8" : "base64"), attribute, complain);
  }

  private attach(content: Buffer, attribute: Attribute, complain: (message: string) => void): string {
    const check = attribute.contentMediaType && this.options.contents?.[attribute.contentMediaType];
    const complaint = check && complaintOf(() => check(content));
    if (complaint) complain(complaint);
    return this.draft.attach(content);
  }
}
