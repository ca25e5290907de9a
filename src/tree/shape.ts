/** Checks values against their schema, and words each fault for an operator. */
import { Ajv, type ErrorObject, type ValidateFunction } from "ajv";
import type { Attribute, Format } from "../../schemas/kit.js";
import { milliseconds } from "../util/duration.js";
import { complaintOf } from "../util/failure.js";
import { textOf, type JsonObject } from "../util/json.js";
import { memoize } from "../util/maps.js";
import { didYouMean, quote } from "../util/words.js";
import type { Element, Path } from "./element.js";
import { attributeAt, mapperOf } from "./values.js";

/** For each format, a function that throws what is wrong with a text. */
export type Formats = Readonly<Record<Format, (text: string) => unknown>>;
export type Report = (keys: Path, message: string) => void;

// Formats are checked apart from Ajv, whose formats cannot say what is wrong.
const ajv = new Ajv({
  allErrors: true,
  strict: false,
  verbose: true,
  validateFormats: false,
  validateSchema: false,
  meta: false,
  code: { optimize: false },
});
const validatorOf = memoize((schema: Attribute) => ajv.compile(schema));
const mapFormatted = mapperOf((attribute) => attribute.format);

const KINDS = {
  string: "text, in quotes",
  integer: "a whole number",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
};

function describe(error: ErrorObject, attribute: Attribute | undefined): string {
  switch (error.keyword) {
    case "type":
      return `must be ${KINDS[attribute?.type ?? "object"]}`;
    case "enum":
      return `must be one of ${attribute?.enum?.join(", ")}${didYouMean(textOf(error.data), attribute?.enum ?? [])}`;
    case "minimum":
    case "maximum":
      return `must be from ${attribute?.minimum} to ${attribute?.maximum}, not ${textOf(error.data)}`;
    case "minLength":
      return "may not be empty";
    case "maxLength":
      return `is longer than ${attribute?.maxLength} characters`;

    default:
      return error.message ?? "is not valid";
  }
}

function checkText(text: string, attribute: Attribute, formats: Formats): void {
  if (attribute.format) formats[attribute.format](text);
  const [least, most] = attribute["x-between"] ?? [];
  if (least && most && (milliseconds(text) < milliseconds(least) || milliseconds(text) > milliseconds(most))) {
    throw new Error(`must be from ${least} to ${most}`);
  }
}

export function checkShape(schema: Attribute, values: JsonObject, formats: Formats, report: Report): void {
  const validate = validatorOf(schema);
  for (const error of validate(values) ? [] : (validate.errors ?? [])) {
    const keys = error.instancePath.split("/").slice(1);
    report(keys, `${keys.join(".")} ${describe(error, attributeAt(schema, keys))}`);
  }
  mapFormatted(schema, values, (value, attribute, keys) => {
    if (typeof value !== "string" || value === "" || value.length > (attribute.maxLength ?? 1024)) return value;
    const complaint = complaintOf(() => checkText(value, attribute, formats));
    if (complaint) report(keys, `${keys.join(".")} ${attribute["x-secret"] ? "" : `${quote(value)} `}${complaint}`);
    return value;
  });
}

/** Makes a function that gives values the type of their schema, having checked that they fit it. */
export function typed<T>(schema: Attribute): (values: Element["values"]) => T {
  let fits: ValidateFunction<T> | undefined;
  return (values) => {
    fits ??= ajv.compile<T>(schema);
    if (fits(values)) return values;
    throw new Error(`a stored element does not fit its schema: ${ajv.errorsText(fits.errors)}`);
  };
}
