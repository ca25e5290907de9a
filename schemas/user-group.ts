import type { FromSchema } from "json-schema-to-ts";
import { choice, element, group, name, type JsonObject } from "./kit.js";

const LEVELS = ["None", "Read", "Read/Write"] as const;
export type Level = (typeof LEVELS)[number];

const right = (subject: string) => choice(`Access to ${subject}.`, LEVELS);

const sections = {
  audio_prompts: right("audio prompts"),
  call_trace: right("call traces and replayed calls; Read/Write also hangs calls up"),
  configurations: right("configurations themselves: to list, validate, create, rename and delete them"),
  file_db: right("digit maps, routeset definitions and other files"),
  gateway: right("the gateway element, DNS groups and number registries"),
  "h.248": right("the H.248 stack"),
  ip_interfaces: right("host port ranges"),
  live_calls: right("live legs and mixers; Read/Write also dials and controls them, and reads their events"),
  logs: right("the audit log"),
  nap_columns: right("NAP columns and their values"),
  naps: right("NAPs"),
  profiles: right("profiles"),
  radius: right("the RADIUS client and servers"),
  recordings: right("call recordings; Read/Write also deletes them"),
  report: right("the history of calls: search, reports and export; Read/Write also imports"),
  routes: right("routes, their columns, tests and rules, and number rules; Read also allows simulation"),
  routing_script: right("routing scripts"),
  sip: right(
    "SIP stacks, certificates, TLS profiles, header rules, registration domains and who is registered in them",
  ),
  status: right("status, metrics and alarms; Read/Write also resets counters"),
  system: right("systems and automatic updates; Read/Write activates, confirms, rolls back and locks"),
  test_call: right("test calls, which need Read/Write"),
  users: right("users, user groups, tokens and login servers"),
};
export type Section = keyof typeof sections;

const UNUSED_SECTIONS = `1+1 applications backups bits_clock_interfaces cas clocking hardware_units hosts isdn isup iua
  lawful_interception m2pa m2ua m3ua mtp2 mtp3 nats packages_and_licenses point_codes routesets sccp sctp
  services statistics tcap tdm_line_interfaces`.split(/\s+/);
const unused = choice("Access to this section of a Tmedia.", LEVELS, {
  "x-inert": "nothing in Trunkline is in this section",
});
const allSections = { ...Object.fromEntries(UNUSED_SECTIONS.map((section) => [section, unused])), ...sections };

export const SECTIONS = Object.keys(sections).filter((key): key is Section => key in sections);

/** Read/Write in all of these is what it takes to administer. The Admin of a store from 0.1.0 has no more. */
export const ADMIN_SECTIONS = SECTIONS.filter((section) => section !== "live_calls");

export const userGroupSchema = element({
  name: name("Name of this group."),
  authorization_sections: group("What members may do in each section of the tree.", allSections),
});
export type UserGroup = FromSchema<typeof userGroupSchema>;

const everywhere = (level: Level) => Object.fromEntries(Object.keys(allSections).map((section) => [section, level]));

export const builtInGroups: JsonObject = {
  Admin: { authorization_sections: everywhere("Read/Write") },
  Monitor: { authorization_sections: { ...everywhere("Read"), users: "None" } },
  nobody: {},
};
