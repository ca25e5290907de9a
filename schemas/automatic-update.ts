/** Automatic updates stand outside every configuration, so that what one fetches can never change it. */
import type { FromSchema } from "json-schema-to-ts";
import { canarySchema } from "./canary.js";
import { type } from "./element-type.js";
import { choice, content, duration, element, flag, group, integer, list, name, prose } from "./kit.js";
import { reference, secret, text } from "./kit.js";

const SENT_TO = ["url", "trusted_certificates"];

export const automaticUpdateSchema = element({
  name: name("Name of this update. Revisions and the audit log show it as update:NAME."),
  enabled: flag(
    "Fetch new versions, and activate them. While this is false, an apply sets the update's file like any other.",
    true,
  ),
  url: text("The http or https URL to fetch. Credentials go in user and password, or in authorization.", {
    format: "url",
    maxLength: 4096,
  }),
  configuration: reference("/configurations", "The configuration to update, on each system that runs it."),
  kind: choice("What the URL holds. A source is the whole configuration, as one YAML or JSON file.", [
    "list",
    "digit_map",
    "rate_deck",
    "source",
  ]),
  file: text("Name of the list, digit map or rate deck whose content is replaced. It must be active already.", {
    format: "name",
  }),
  sheet: text("The sheet to read, if the URL holds a workbook with data in several."),
  user_group: reference("/user_groups", "Group whose rights the fetched content has. They may not exceed yours."),
  interval: text("Fetch this often, such as 15 minutes. With neither this nor daily_at, it runs only on request.", {
    format: "duration",
    "x-between": ["1 minute", "366 days"],
  }),
  daily_at: text("Fetch each day at this time in the gateway's time_zone, such as 03:30."),
  user: text("User name for HTTP Basic authentication."),
  password: secret("Password for HTTP Basic authentication.", SENT_TO),
  authorization: secret(
    "The whole value of the header that authenticates, such as Bearer TOKEN.",
    [...SENT_TO, "authorization_header"],
    {
      maxLength: 8192,
    },
  ),
  authorization_header: text("The header that carries authorization, such as X-API-Key.", {
    format: "token",
    default: "Authorization",
    minLength: 1,
  }),
  trusted_certificates: prose("PEM certificates to trust for HTTPS, in place of the public authorities.", {
    "x-public-pem": true,
  }),
  timeout: duration("The longest that a whole download may take.", "1 minute", "1 second", "10 minutes"),
  maximum_size: integer("The largest file in MiB, both as it is sent and once gzip is undone.", 32, 1, 128),
  maximum_shrink_percent: integer("Refuse a version that has lost more than this share of its entries.", 20, 0, 100),
  canary: group("Try each new version on a share of calls first.", {
    ...canarySchema.properties,
    percent: integer("The share of new calls that a new version gets at first. 0 is no canary.", 0, 0, 100),
  }),
});
export type AutomaticUpdate = FromSchema<typeof automaticUpdateSchema>;

const count = (description: string) => integer(description, 0, 0, Number.MAX_SAFE_INTEGER);

export const updateRecordSchema = element({
  scheduled_at: count("When its schedule was last set, in milliseconds since 1970."),
  url_set_by: text("The user or token that last set its url."),
  runs: count("How many runs have begun. A node takes a run by raising it."),
  running_on: text("The system that is running it now."),
  started_at: count("When the latest run began."),
  succeeded_at: count("When a run last ended well."),
  changed_at: count("When a run last brought a new version."),
  problem: prose("Why the latest run failed."),
  retries: count("How many runs in a row have failed for a cause that may pass."),
  content: content("The latest version that was accepted. Its hash names the version."),
  etag: prose("The ETag of that version."),
  last_modified: prose("The Last-Modified of that version."),
  activations: list(
    "The systems that have had that version, starting with the one that fetched it.",
    element({ system: text("Its name."), revision: count("The revision that brought it.") }),
  ),
  rejected: list("The latest versions that were rolled back or reverted.", text("A hash.")),
});
export type UpdateRecord = FromSchema<typeof updateRecordSchema>;

export type UpdateStatus = {
  state: "disabled" | "running" | "failed" | "rolled_back" | "waiting" | "overridden" | "ok" | "new";
  /** Why it is in that state. */
  message: string;
  /** Whoever controls the URL has the rights of user_group, also after leaving. */
  url_set_by: string;
  /** The start of the SHA-256 of the latest version that was accepted. */
  version: string | null;
  last_run: string | null;
  last_success: string | null;
  last_change: string | null;
  next_run: string | null;
  activations: { system: string; revision: number }[];
};

export const updateCollections = {
  automatic_updates: type("Automatic update", automaticUpdateSchema, "system"),
  update_records: type("Update record", updateRecordSchema, "system", { hidden: true }),
};
