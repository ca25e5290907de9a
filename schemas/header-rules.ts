import type { FromSchema } from "json-schema-to-ts";
import { choice, element, list, name, text } from "./kit.js";

const SUBJECT = "such as header.from.user, request_uri.host, status, sdp.address or var.NAME";

const condition = element({
  subject: text(`What to test, ${SUBJECT}.`, { minLength: 1 }),
  is: choice("How subject is compared with value. The groups that a regex captures become ${1} to ${9} in values.", [
    "equal",
    "not_equal",
    "present",
    "absent",
    "containing",
    "not_containing",
    "matching",
    "longer_than",
    "shorter_than",
    "greater_than",
    "less_than",
  ]),
  value: text("What to compare with; for matching, a /regex/."),
});

const action = element({
  action: choice("What to do to subject. add gives the message one more header of that name.", [
    "set",
    "add",
    "remove",
    "add_prefix",
    "add_suffix",
    "remove_prefix",
    "remove_suffix",
  ]),
  subject: text(`What to change, ${SUBJECT}. With remove, header.x-* names every header that starts so.`, {
    minLength: 1,
  }),
  value: text(
    "The text to set, add or remove. In it, a subject such as ${header.to.host} stands for that part of the message.",
  ),
});

export const headerRulesSchema = element({
  name: name("Name of this set of rules, which NAPs name in incoming_header_rules and outgoing_header_rules."),
  rules: list(
    "Rules, in order. Each sees what those before it did.",
    element({
      message: text(
        "The messages that the rule is for: any, reinvite or a method, which may be narrowed as in invite.request, invite.response or invite.response.4xx.",
        {
          default: "any",
        },
      ),
      when: list("Conditions that the message must meet. With none, the rule always applies.", condition, {
        maxItems: 16,
      }),
      needs: choice("How many of the conditions must hold.", ["all", "any"]),
      actions: list("The changes to make to the message, in order.", action, { maxItems: 16 }),
    }),
    { maxItems: 100 },
  ),
});
export type HeaderRules = FromSchema<typeof headerRulesSchema>;
