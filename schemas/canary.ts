import type { FromSchema } from "json-schema-to-ts";
import { choice, duration, element, integer } from "./kit.js";

export const canarySchema = element({
  percent: integer(
    "The share of new calls that the canary gets. With 100, it is compared with the time before.",
    10,
    1,
    100,
  ),
  duration: duration(
    "The canary is promoted to all calls after this long, unless it was worse.",
    "10 minutes",
    "1 second",
    "7 days",
  ),
  if_too_few_calls: choice("What becomes of the canary if there were too few calls to judge.", ["promote", "revert"]),
});
export type CanaryTerms = FromSchema<typeof canarySchema>;
