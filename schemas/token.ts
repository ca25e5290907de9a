import type { FromSchema } from "json-schema-to-ts";
import { element, name, reference, text } from "./kit.js";

export const tokenSchema = element({
  name: name("Name of this token, such as ci-apply. The audit log shows it as token:NAME."),
  user_group: reference("/user_groups", "Group whose rights this token has.", { default: "nobody", minLength: 1 }),
  expires: text("When it stops working: a time, or on creation a duration such as 90 days. Empty is never.", {
    format: "time",
  }),
  created_by: text("The user or token that created this token.", { readOnly: true }),
  token: text(
    "The value to send as a Bearer token. It is shown once, in the reply that creates it. Only its hash is stored.",
    {
      readOnly: true,
      "x-secret": "kept",
    },
  ),
});
export type Token = FromSchema<typeof tokenSchema>;
