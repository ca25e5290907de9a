import type { FromSchema } from "json-schema-to-ts";
import { duration, flag, group, integer, secret } from "./kit.js";

export const historySettings = group("The searchable history of calls: one record for each call.", {
  enabled: flag("Add each call that ends to the history.", true),
  keep_for: duration(
    "Calls that began longer ago than this are deleted from the history.",
    "400 days",
    "1 hour",
    "36500 days",
  ),
  maximum_megabytes: integer(
    "MiB of disk for the history. Beyond that, the oldest calls are deleted.",
    10_240,
    256,
    1e8,
  ),
  spool_megabytes: integer(
    "MiB of disk for calls that wait to enter the history, and as much again for those that wait for push_url.",
    1024,
    8,
    100_000,
  ),
  mask_collected_digits: flag("Keep a * for each digit that a caller keys in, such as those of a PIN.", true),
  push_url: secret("Where the records are also posted, in batches, as JSON.", [], { format: "url" }),
  push_authorization: secret("Value of the Authorization header in posts to push_url, if any.", ["history.push_url"]),
  push_batch_size: integer("Most records in one post to push_url.", 500, 1, 5000),
});
export type HistorySettings = FromSchema<typeof historySettings>;
