/** When a NAP's audio counts as poor, and the test calls that keep it measured. */
import { duration, flag, group, integer, text } from "./kit.js";

export const MOST_CALLS_JUDGED = 100;

function threshold(description: string, maximum: number) {
  return { type: "number", default: 0, minimum: 0, maximum, description } as const;
}

export const napQuality = group(
  "When the audio of recent calls to this NAP counts as poor. The filter quality_routing then tries it last.",
  {
    maximum_loss_percent: threshold("Poor above this mean packet loss: 2.5 is 2.5%. 0 is no threshold.", 99),
    maximum_round_trip: duration(
      "Poor above this mean round-trip delay, which RTCP measures. 0 milliseconds is no threshold.",
      "0 milliseconds",
      "0 milliseconds",
      "10 seconds",
    ),
    minimum_mos: threshold("Poor below this mean opinion score, such as 3.6. 0 is no threshold.", 4.3),
    window: duration(
      `The means are over the calls that ended this recently, and over the last ${MOST_CALLS_JUDGED} at most.`,
      "15 minutes",
      "10 seconds",
      "1 day",
    ),
    minimum_calls: integer("A mean over fewer calls than this is not judged.", 3, 1, MOST_CALLS_JUDGED),
    hysteresis_percent: integer("How far inside its threshold a poor figure must come to be good again.", 20, 0, 90),
    retry_after: duration(
      "A poor NAP gets its place back, and is judged afresh, after this long without a poor call.",
      "5 minutes",
      "1 second",
      "1 day",
    ),
    test_call: group("Real calls that the gateway places to this NAP on a schedule, to measure it.", {
      called: text("Number to call, as the NAP is to get it. Empty places no test calls.", { maxLength: 128 }),
      calling: text("Calling number of the test calls.", { maxLength: 128 }),
      interval: duration("Time from the end of one test call to the next.", "3 minutes", "1 second", "7 days"),
      duration: duration("How long a tone plays once the call is answered.", "15 seconds", "2 seconds", "1 minute"),
      timeout: duration("How long to wait for an answer.", "30 seconds", "100 milliseconds", "2 minutes"),
      expect_audio: flag("An answered test call that gets no audio fails, and counts as 100% loss.", true),
      failures_to_alarm: integer("Failed test calls in a row that raise the alarm test_call_failing.", 2, 1, 100),
    }),
  },
);
