import type { FromSchema } from "json-schema-to-ts";
import { element, name, texts } from "./kit.js";

const remaps = (numbers: string) =>
  texts(
    "number-remap",
    `Remaps of ${numbers}, such as /^0/44/. The first whose pattern matches applies, and no other.`,
  );

export const numberRulesSchema = element({
  name: name("Name of these rules, which NAPs name in incoming_number_rules and outgoing_number_rules."),
  called: remaps("the called number"),
  calling: remaps("the calling, asserted and diverting numbers"),
});
export type NumberRules = FromSchema<typeof numberRulesSchema>;
