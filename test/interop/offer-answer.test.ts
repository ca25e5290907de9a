import { describe, expect, it } from "@jest/globals";
import { expectSuccessor, reaches } from "../media/support/agents.js";
import { ANCHORED, MediaLab, withMedia } from "../media/support/calls.js";
import { earlyScenarios, faxOf, laterScenarios, modelTest } from "../media/support/offer-answer.js";
import { Phone } from "../media/support/phone.js";
import { launchRtpengine, srtpOf } from "../media/support/rtpengine.js";

async function start(...bodies) {
  const lab = new MediaLab();
  const { address } = await launchRtpengine(lab.range);
  return lab.start(ANCHORED, withMedia({ engine: "rtpengine", rtpengine_address: address }), ...bodies);
}

describe("with rtpengine", () => {
  earlyScenarios(start);
  laterScenarios(start);
  modelTest(start, 20);
});
