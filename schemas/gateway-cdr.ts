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
  start_template: text(
    "Layout of the record for an answer: text with variables such as @{CalledNumber}. Empty is the standard layout.",
    { maxLength: 8192 },
  ),
  end_template: text(
    "Layout of the record for a leg's end: text with variables such as @{CallDuration}. Empty is the standard layout.",
    { maxLength: 8192 },
  ),
  time_zone: text("Zone of the times in text records, such as Europe/Paris.", {
    format: "time-zone",
    default: "UTC",
    minLength: 1,
  }),
  time_format: text(
    "How times are written, as a strftime pattern such as %F %T, where @m is milliseconds. A variable's own pattern wins. Empty leaves it to format.",
    { maxLength: 100 },
  ),
  rotate_every: duration(
    "A record file is closed, and a new one begun, after this long.",
    "1 day",
    "1 second",
    "20 days",
  ),
  rotate_megabytes: integer("A record file is closed, and a new one begun, at this many MiB.", 100, 1, 10_000),
  compress: flag("Compress each record file with gzip once it is closed.", true),
  keep_for: duration("Closed record files are deleted after this long.", "400 days", "1 minute", "36500 days"),
});
export type CdrSettings = FromSchema<typeof cdrSettings>;
