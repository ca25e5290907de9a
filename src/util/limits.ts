/** The limits on any document or table, whatever the heap. docs/api.md states them. */
import { Failure } from "./failure.js";
import { counted } from "./words.js";

export const LONGEST_DOCUMENT = 128 * 2 ** 20;
/** Of one object, list or route table. */
export const MOST_MEMBERS = 2_000_000;
/** Objects, lists and scalars. */
export const MOST_VALUES = 16_000_000;

export const tooMany = (what: string, limit: number, noun: string): Failure =>
  new Failure(413, `${what} may have at most ${counted(limit, noun)}`);
