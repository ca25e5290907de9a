/** The example extensions of 0.1.0, exactly as they were released, run by today's gateway. */
import { expect, it } from "@jest/globals";
import { CONFIG } from "../support/api.js";
import { ANSWER } from "../support/peer.js";
import { packageFile } from "../../src/util/package.js";
import { serve, serveTrunk } from "../support/serve.js";
import { udpPeer } from "../support/sockets.js";
import { napAt } from "../support/tree.js";

const example = (name) => packageFile("test/fixtures/release-0.1.0/examples", name);

it("runs the released filter and behaviour on a call", async () => {
  const gateway = { overload_delay: "1 minute", filters: ["office_hours"] };
  const { ports, sipPort } = await serveTrunk(() => ({ gateways: { gateway } }), {
    args: ["--extension", `${example("office-hours.js")},${example("behaviour.js")}`, "--drain", "0 seconds"],
  });
  const caller = (await udpPeer(ports.pbx, sipPort)).dial();
  const callee = await (await udpPeer(ports.carrier, sipPort)).nextCall();
  expect(callee.invite.get("x-route")).toBe("out");
  callee.respond(200, { body: ANSWER });
  await Promise.all([caller.next(200), callee.next("ACK")]);
  caller.ack();
  for (const digit of "*5**")
    caller.request("INFO", { body: `Signal=${digit}\r\n`, headers: { "Content-Type": "application/dtmf-relay" } });
  expect((await callee.next("INFO")).body).toBe("Signal=5\r\n");
  expect((await callee.next("BYE")).get("reason")).toBe("Q.850;cause=21");
});

it("activates on the released runtime, shows its status and gives its refusal", async () => {
  const gateway = await serve({ args: ["--runtime", example("logging.js")] });
  await gateway.ok("put", CONFIG, { naps: { pbx: napAt(5061) } });
  await gateway.activate();
  expect(await gateway.ok("get", `${CONFIG}/naps/pbx/status`)).toMatchObject({ availability_percent: 100 });

  const domain = { domain_name: "example.test", registration_method: "Local" };
  await gateway.ok("put", CONFIG, { sip_registration_domains: { phones: domain } });
  await expect(gateway.activate()).rejects.toThrow("this runtime has no registrar");
});
