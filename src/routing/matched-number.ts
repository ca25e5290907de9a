import { LONGEST_NUMBER } from "../util/regex.js";
import type { CallParams } from "./types.js";

/** What routes, digit maps and rate decks take for the called number. */
export const matchedNumber = ({ routing_number: rn, called }: Readonly<CallParams>): string =>
  typeof rn === "string" ? rn.slice(0, LONGEST_NUMBER) : called;
