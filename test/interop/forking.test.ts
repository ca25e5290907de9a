import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { ANCHORED, MediaLab, withMedia } from "../media/support/calls.js";
import { forkScenarios, TOGETHER } from "../media/support/forking.js";
import { launchRtpengine } from "../media/support/rtpengine.js";
import { filterOf, routerOf, scriptOf, withScript } from "../routing/support.js";
import { CONFIG } from "../support/api.js";
import { eventually, temporaryDirectory } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { sippCallee, sippCaller, TRACED } from "../support/sipp.js";

const response = (status, sequence = "[last_CSeq:]") => `<send><![CDATA[

      SIP/2.0 ${status}
      [last_Via:]
      [last_From:]
      [last_To:];tag=[pid]ring[call_number]
      [last_Call-ID:]
      ${sequence}
      Contact: <sip:[local_ip]:[local_port]>
      Content-Length: 0

  ]]></send>`;

const RINGS_ON = `<?xml version="1.0" encoding="ISO-8859-1" ?>
<scenario name="rings until it is cancelled">
  <recv request="INVITE"/>
  ${response("180 Ringing")}
  <recv request="CANCEL"/>
  ${response("200 OK")}
  ${response("487 Request Terminated", "CSeq: 1 INVITE")}
  <recv request="ACK"/>
</scenario>
`;

it("rings two SIPp callees, joins the one that answers, and tells the other why it is cancelled", async () => {
  const unpolled = { sip_cfg: { poll_remote_proxy: false } };
  const gateway = await serveTrunk(() => ({
    routes: TOGETHER.routes,
    gateways: { gateway: { route_forking: true, overload_delay: "1 minute" } },
    naps: { pbx: unpolled, carrier: unpolled, backup: unpolled },
  }));
  const scenario = join(temporaryDirectory(), "rings.xml");
  writeFileSync(scenario, RINGS_ON);
  const loser = await sippCallee(gateway.ports.carrier, ["-sf", scenario, "-m", "3", ...TRACED]);
  await sippCallee(gateway.ports.backup);

  const caller = sippCaller(gateway.ports.pbx, gateway.sipPort, { calls: 3 });
  expect([await caller.result(), await loser.result()]).toEqual(Array(2).fill({ completed: 3, failed: 0 }));
  expect(loser.messages()).toContain('Reason: SIP;cause=200;text="Call completed elsewhere"');
  const asrOf = async (nap) => (await gateway.read(`${CONFIG}/naps/${nap}/status`)).asr_stats_outgoing_struct;
  await eventually(async () => expect(await asrOf("backup")).toMatchObject({ total_answered_call_cnt: 3 }));
  expect(await asrOf("carrier")).toMatchObject({ total_answered_call_cnt: 0 });
});

it("takes fork groups from a Ruby script, and warns of one that is no number", async () => {
  const grouping = filterOf(
    'params[:routes].each { |route| route[:fork_group] = call[:called] == "1" ? 7 : "all" }',
    "after",
  );
  const decide = await routerOf(withScript(scriptOf(grouping), { settings: { route_forking: true } }));
  expect((await decide("1")).attempts).toMatchObject(Array(2).fill({ tier: 0, forkGroup: 7 }));
  const { attempts, warnings } = await decide("2");
  expect(attempts.map(({ forkGroup }) => forkGroup)).toEqual([undefined, undefined]);
  expect(warnings).toContainEqual(expect.stringContaining('fork_group "all" must be a whole number'));
});

describe("with rtpengine", () => {
  forkScenarios(async (...bodies) => {
    const lab = new MediaLab();
    const { address } = await launchRtpengine(lab.range);
    return lab.start(ANCHORED, withMedia({ engine: "rtpengine", rtpengine_address: address }), ...bodies);
  });
});
