/** How the customers and carriers of examples/wholesale behave. All numbers are from ranges kept for fiction. */
import type { Outcome, OutgoingCall } from "./user-agent.js";

type Random = () => number;

export const CALLS_PER_SECOND = 10;

const PCMU = "0";
const PCMA = "8";

/** In a number, x is any digit. Each entry of `dials` is as likely as any other. */
export const CUSTOMERS = [
  {
    name: "london",
    calling: "02079460xxx",
    dials: [
      ...["07700900xxx", "+447700900xxx", "01614960xxx", "01134960xxx", "02079460xxx"],
      ...["003363998xxxx", "003319900xxxx", "00141655501xx", "00121255501xx", "09098790xxx"],
    ],
  },
  {
    name: "toronto",
    calling: "41655501xx",
    dials: [
      ...["41655501xx", "51455501xx", "160455501xx", "+121255501xx", "31255501xx"],
      ...["011442079460xxx", "011447700900xxx", "0113363998xxxx", "0113319900xxxx", "0116125550xxxx"],
    ],
  },
];
export const CUSTOMER_FORMATS = [PCMA, PCMU];

/** `congestion` is the share of calls that get 503. That alpha takes only PCMA is what the canary finds out. */
export const CARRIERS = [
  { name: "alpha", formats: [PCMA], congestion: 0.02, postDialDelay: 300 },
  { name: "bravo", formats: [PCMA, PCMU], congestion: 0.12, postDialDelay: 700 },
  { name: "charlie", formats: [PCMU, PCMA], congestion: 0.04, postDialDelay: 500 },
];

const BUSY_SHARE = 0.12;
const UNKNOWN_NUMBER_SHARE = 0.03;
const GIVING_UP_SHARE = 0.12;

const between = (least: number, most: number, random: Random) => least + Math.floor(random() * (most - least));

export const anyOf = <T>(choices: readonly T[], random: Random): T | undefined =>
  choices[between(0, choices.length, random)];

const numberLike = (pattern: string, random: Random) => pattern.replaceAll("x", () => String(between(0, 10, random)));

/** Calls are much shorter than real ones, so that the history fills at once. */
export function nextCall({ calling, dials }: (typeof CUSTOMERS)[number], random: Random): OutgoingCall {
  return {
    called: numberLike(anyOf(dials, random) ?? "", random),
    calling: numberLike(calling, random),
    cancelAfter: random() < GIVING_UP_SHARE ? 1000 : 30_000,
    talkTime: between(1000, 12_000, random),
  };
}

function statusOf(congestion: number, random: Random): number {
  if (random() < congestion) return 503;
  if (random() < UNKNOWN_NUMBER_SHARE) return 404;
  return random() < BUSY_SHARE ? 486 : 200;
}

export function nextOutcome({ congestion, postDialDelay }: (typeof CARRIERS)[number], random: Random): Outcome {
  return {
    status: statusOf(congestion, random),
    postDialDelay: between(postDialDelay / 2, postDialDelay * 1.5, random),
    ringTime: between(500, 2000, random),
  };
}

/** No route leads to a customer, unless the user adds one. */
export const CUSTOMER_OUTCOME: Outcome = { status: 200, postDialDelay: 100, ringTime: 1000 };
