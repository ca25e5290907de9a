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
  name: name("What must hold for every call."),
  when: group("The calls that it is about, as they arrive.", {
    naps: references("naps", "Incoming NAPs. Empty is all."),
    ...numbers("as it arrives"),
  }),
  never: group("No attempt of such a call may fit all of these.", attempt),
  always: group("Every attempt of such a call must fit all of these. A refused call has none.", attempt),
  minimum_naps: integer("Each such call must have attempts to this many NAPs.", 0, 0, 100),
  allow_unproven: flag("Only warn if the rule can be neither proved nor broken, as with a Ruby script."),
});
export type RouteRule = FromSchema<typeof routeRuleSchema>;
