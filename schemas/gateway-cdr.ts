import type { FromSchema } from "json-schema-to-ts";
import { choice, duration, flag, group, integer, text } from "./kit.js";

export const cdrSettings = group("Call records: one when a leg is answered, and one when it ends.", {
  mode: choice("Where records go. Text records are in cdr/ in the data directory.", [
    "text",
    "radius",
    "both",
    "radius_with_text_fallback",
    "off",
  ]),
  format: choice("Layout of text records. template uses start_template and end_template.", [
    "template",
    "csv",
    "jsonl",
  ]),
  start_template: text("Start record, with @{Variables}. Empty is the standard one.", { maxLength: 8192 }),
  end_template: text("End record, with @{Variables}. Empty is the standard one.", { maxLength: 8192 }),
  time_zone: text("Zone of the times in text records, such as Europe/Paris.", {
    format: "time-zone",
    default: "UTC",
    minLength: 1,
  }),
  time_format: text(
    "strftime pattern of each time that has none of its own. @m is milliseconds. Empty is the layout's.",
    { maxLength: 100 },
  ),
  rotate_every: duration("A file is closed after this long.", "1 day", "1 second", "20 days"),
  rotate_megabytes: integer("A file is closed at this size.", 100, 1, 10_000),
  compress: flag("Gzip closed files.", true),
  keep_for: duration("Closed files are deleted after this long.", "400 days", "1 minute", "36500 days"),
});
export type CdrSettings = FromSchema<typeof cdrSettings>;
