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
    "Status to assume, such as [{name: carrier, availability_percent: 0}]. Other NAPs count as available.",
    { type: "object", properties: { name: text("The NAP.", { "x-refers-to": "naps" }) }, additionalProperties: true },
  ),
  params: anything(`Answers to assume for look-ups: ${answerKeys}.`),
  time: text("Time of the call, such as 2026-01-31T22:00:00Z. Empty is now.", { format: "time" }),
  seed: integer("Fixes the order of tied routes. 0 draws at random.", 0, 0, 2 ** 32 - 1),
} as const;

export const simulationSchema = element(simulation);
export type Simulation = FromSchema<typeof simulationSchema>;

export const routeTestSchema = element({
  name: name("What this test shows."),
  ...simulation,
  expect: group("What every route that could come first must give. Empty attributes are not checked.", {
    reason: text("ok, or a cause such as no_route. Empty is ok."),
    route: text("Name of the route.", { "x-refers-to": "routes", "x-loose": true }),
    nap: text("Outgoing NAP.", { "x-refers-to": "naps" }),
    called: number("Outgoing called number."),
    calling: number("Outgoing calling number."),
    rings_together: texts("line", "Names of all the routes in the fork group that rings first, in any order."),
  }),
});
export type RouteTest = FromSchema<typeof routeTestSchema>;
