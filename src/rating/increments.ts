import { quote } from "../util/words.js";
import type { Conditions } from "./deck.js";

const LONGEST_INCREMENT = 3600;

/** `first` is the cell of a separate column for the first increment. Throws what is wrong with the two. */
export function readIncrement(cell: string, first: string): Pick<Conditions, "minimum" | "increment"> {
  const inSeconds = (text: string) =>
    text
      .replace(/^(per )?second$/i, "1")
      .replace(/^(per )?minute$/i, "60")
      .replace(/(?<=\d)(\.0+)? ?(s|secs?|seconds?)?(?!\w)/gi, "");
  const written = [first, cell].filter((part) => part !== "").join("/");
  const text = [first, cell || "1"].flatMap((part) => inSeconds(part) || []).join("/");
  const [, minimum, increment = minimum] = /^'?(\d+)(?: ?[/+:x-] ?(\d+))?$/.exec(text) ?? [];
  if (!(Number(increment) >= 1 && Math.max(Number(minimum), Number(increment)) <= LONGEST_INCREMENT)) {
    const hint = /[a-z]{3}|\d{4}/i.test(written) ? "; a spreadsheet may have taken it for a date" : "";
    throw new Error(`${quote(written)} is not an increment in seconds, such as 60/60 or 30/6${hint}`);
  }
  return { minimum: Number(minimum), increment: Number(increment) };
}
