import type { FromSchema } from "json-schema-to-ts";
import { anything, element, group, integer, list, name, text, texts } from "./kit.js";
import { ANSWER_KEYS } from "./look-up-kinds.js";

const number = (description: string) => text(description, { maxLength: 128 });
const answerKeys = `${ANSWER_KEYS.slice(0, -1).join(", ")} and ${ANSWER_KEYS.at(-1)}`;

const simulation = {
  call_params: {
    type: "object",
    default: {},
    description: "The incoming call. Any other call parameter may be added.",
    properties: {
      nap: text("Incoming NAP.", { "x-refers-to": "naps" }),
      called: number("Called number."),
      calling: number("Calling number."),
    },
    additionalProperties: true,
  },
  nap_list: list(
    "The status to assume for some NAPs. An availability_percent of 0 makes one down. Other NAPs count as available.",
    {
      type: "object",
      properties: { name: text("The NAP whose status this entry gives.", { "x-refers-to": "naps" }) },
      additionalProperties: true,
    },
  ),
  params: anything(`Answers to assume for look-ups: ${answerKeys}.`),
  time: text("Time of the call, such as 2026-01-31T22:00:00Z. Empty is now.", { format: "time" }),
  seed: integer(
    "Seeds the draw among routes of equal priority, so that their order repeats. 0 draws at random.",
    0,
    0,
    2 ** 32 - 1,
  ),
} as const;

export const simulationSchema = element(simulation);
export type Simulation = FromSchema<typeof simulationSchema>;

export const routeTestSchema = element({
  name: name("Name of this test. Say in it what must happen, such as: 911 goes to the first carrier."),
  ...simulation,
  expect: group("What every route that could come first must give. Empty attributes are not checked.", {
    reason: text("The outcome: ok if the call is routed, or the cause of its refusal, such as no_route. Empty is ok."),
    route: text("The route that the call must take first.", { "x-refers-to": "routes", "x-loose": true }),
    nap: text("Outgoing NAP.", { "x-refers-to": "naps" }),
    application: text("In place of nap: the application that is handed the call."),
    called: number("Outgoing called number."),
    calling: number("Outgoing calling number."),
    rings_together: texts("line", "Names of all the routes in the fork group that rings first, in any order."),
  }),
});
export type RouteTest = FromSchema<typeof routeTestSchema>;
