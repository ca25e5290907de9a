import type { FromSchema } from "json-schema-to-ts";
import { element, flag, name, reference, text } from "./kit.js";

export const userSchema = element({
  name: name("Login name. It cannot hold a colon, which Basic authentication reserves."),
  user_group: reference("/user_groups", "Group whose rights this user has.", { default: "nobody", minLength: 1 }),
  pass: text("Password. Only its hash is stored; a user without one cannot log in.", { "x-secret": "hashed" }),
  email: text("Contact address, for your records. Trunkline sends no mail."),
  account_enabled: flag("Set false to bar this user without deleting it.", true),
});
export type User = FromSchema<typeof userSchema>;
