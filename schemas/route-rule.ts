import type { FromSchema } from "json-schema-to-ts";
import { element, flag, group, integer, list, name, references, text } from "./kit.js";
import { REGISTERED_USERS } from "./route.js";

const numbers = (how: string) => ({
  called: text(`Called number ${how}: empty for any, an exact number, /regex/ or plan:54324xx#.`, {
    format: "number-match",
  }),
  calling: text(`Calling number ${how}, in the same forms.`, { format: "number-match" }),
});

const attempt = {
  naps: list("Outgoing NAPs. Empty is any.", {
    type: "string",
    format: "name",
    minLength: 1,
    "x-refers-to": "naps",
    "x-also": [REGISTERED_USERS],
  }),
  ...numbers("as it is sent"),
};

export const routeRuleSchema = element({
  name: name("Name of this rule. Say in it what must hold, such as: premium numbers never go out."),
  when: group("The calls that the rule is about, as they arrive. Left out, it is about all calls.", {
    naps: references("naps", "Incoming NAPs. Empty is all."),
    ...numbers("as it arrives"),
  }),
  never: group("Forbids an outgoing attempt: none for the calls in when may fit all of these attributes.", attempt),
  always: group(
    "Every outgoing attempt for the calls in when must fit all of these attributes. A refused call has no attempt, and so passes.",
    attempt,
  ),
  minimum_naps: integer(
    "Each call in when must have attempts to at least this many NAPs, so that it has a spare. 0 asks for nothing.",
    0,
    0,
    100,
  ),
  allow_unproven: flag("Only warn if the rule can be neither proved nor broken, as with a Ruby script."),
});
export type RouteRule = FromSchema<typeof routeRuleSchema>;
