/** Checks the input of a command. The API has checked its own already, but an extension's comes straight here. */
import type { Attribute, ObjectSchema } from "../../../schemas/kit.js";
import { hangUpSchema, IDENTIFIER, IDENTIFIER_RULE } from "../../../schemas/live-calls.js";
import type { HangUp } from "../../live/types.js";
import { cause, type Cause } from "../../routing/causes.js";
import { milliseconds } from "../../util/duration.js";
import { complaintOf, Failure } from "../../util/failure.js";
import { parseOwn, type Json, type JsonObject } from "../../util/json.js";
import { didYouMean, quote } from "../../util/words.js";

export const invalid = (key: string, complaint: string): Failure => {
  const message = `${key} ${complaint}`;
  return new Failure(422, `The request is not valid: ${message}`, [{ path: `/${key}`, message }]);
};

export function checkIdentifier(key: string, text: string): string {
  if (!IDENTIFIER.test(text)) throw invalid(key, `${quote(text)} ${IDENTIFIER_RULE}`);
  return text;
}

function checkText(text: string, attribute: Attribute): void {
  const { enum: choices, minLength = 0, maxLength = Infinity, format } = attribute;
  const [least, most] = attribute["x-between"] ?? [];
  if (choices && !choices.includes(text)) throw new Error(`must be one of ${choices.join(", ")}`);
  if (text.length < minLength || text.length > maxLength)
    throw new Error(`must have from ${minLength} to ${maxLength} characters`);
  if (format === "line" && /[\x00-\x08\x0a-\x1f\x7f]/.test(text)) throw new Error("must be one line of text");
  if (format === "cause") cause(text);
  if (least && most && (milliseconds(text) < milliseconds(least) || milliseconds(text) > milliseconds(most)))
    throw new Error(`must be from ${least} to ${most}`);
}

function checkValue(value: Json | undefined, attribute: Attribute): void {
  const { type, minimum = 0, maximum = 0 } = attribute;
  if (type === "integer") {
    if (!Number.isInteger(value) || Number(value) < minimum || Number(value) > maximum)
      throw new Error(`must be a whole number from ${minimum} to ${maximum}`);
  } else if (typeof value !== type) throw new Error(`must be a ${type}`);
  if (typeof value === "string") checkText(value, attribute);
}

/** Fills in the defaults. `T` is the type of `schema`. */
export function readInput<T>({ properties }: ObjectSchema, given: JsonObject): T {
  const keys = Object.keys(properties);
  const unknown = Object.keys(given).find((key) => !keys.includes(key));
  if (unknown !== undefined) throw invalid(quote(unknown), `is not an attribute here${didYouMean(unknown, keys)}`);
  const entries = Object.entries(properties).map(([key, attribute]) => {
    const value = given[key] ?? attribute.default;
    const complaint = complaintOf(() => checkValue(value, attribute));
    if (complaint !== undefined) throw invalid(key, complaint);
    return [key, value];
  });
  return parseOwn(JSON.stringify(Object.fromEntries(entries)));
}

export function causeIn(input: JsonObject): Cause {
  const why = cause(readInput<HangUp>(hangUpSchema, input).cause);
  if (why.sip < 400) throw invalid("cause", "may not be a redirection");
  return why;
}
