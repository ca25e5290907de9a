import { describe, expect, it } from "@jest/globals";
import { filterOf, scriptOf, withScript } from "../routing/support.js";
import { startLab, withGateway, withProfile } from "../support/lab.js";
import { ANSWER, OFFER } from "../support/peer.js";
import { attribute, fakeRadius, radiusAt } from "../support/records.js";

const ROUTES = { routes: { out: { called: "5550100" }, onward: { called: "777", remapped_nap: "backup" } } };

describe.each([false, true])("a later decision's prepaid limit (restart: %s)", (restarts) => {
  async function prepaid() {
    const server = await fakeRadius((request) => ({
      attributes: [attribute(27, String(request[30]) === "777" ? 10 : 3600)],
    }));
    const bodies = [
      withGateway({ filters: ["radius_authorization"] }),
      withProfile({ transfer_mode: "local" }),
      { radius_servers: { main: radiusAt(server) } },
      ROUTES,
    ];
    const lab = await startLab(...bodies);
    async function endsInTime() {
      lab.advance(9000);
      if (restarts) {
        lab.crash();
        await lab.start(...bodies);
      }
      expect(lab.backup.drain()).not.toContain("BYE");
      lab.advance(1000);
      expect(lab.backup.drain()).toContain("BYE");
      expect(lab.pbx.drain()).toContain("BYE");
    }
    return { lab, caller: lab.pbx.dial(), callee: await lab.carrier.nextCall(), endsInTime };
  }

  it("ends a redirected call", async () => {
    const { lab, caller, callee, endsInTime } = await prepaid();
    callee.respond(302, { headers: { Contact: "<sip:777@127.0.0.1:6003>" } });
    (await lab.backup.nextCall()).respond(200, { body: ANSWER });
    caller.take(200);
    caller.ack();
    await endsInTime();
  });

  it("ends a transferred call", async () => {
    const { lab, caller, callee, endsInTime } = await prepaid();
    callee.respond(200, { body: ANSWER });
    caller.take(200);
    caller.ack();
    callee.take("ACK");
    callee.request("REFER", { headers: { "Refer-To": "<sip:777@127.0.0.1>" } });
    callee.take(202);
    callee.accept("NOTIFY");
    (await lab.backup.nextCall()).respond(200, { body: ANSWER });
    caller.accept("INVITE", { body: OFFER });
    callee.accept("NOTIFY");
    callee.accept("BYE");
    await endsInTime();
  });
});

it.each([
  ["sip:9725550111@127.0.0.1:6003", "9725550111"],
  ["sip:127.0.0.1:6003", "5550100"],
])("gives called_pre_remap only the caller's own number, after a 302 to %s", async (contact, number) => {
  const lab = await startLab({
    nap_columns_values: { pbx: { called_pre_remap: "/^9//" } },
    routes: { out: { custom_attributes: { priority: "1" } }, onward: { remapped_nap: "backup" } },
  });
  lab.pbx.dial("95550100");
  lab.carrier.pickUp().respond(302, { headers: { Contact: `<${contact}>` } });
  expect((await lab.backup.next("INVITE")).uri).toBe(`sip:${number}@127.0.0.1:6003`);
});

it("raises script_failing when a Ruby script breaks", async () => {
  const lab = await startLab(withScript(scriptOf(filterOf('raise "broken"'))));
  lab.allowsErrors = true;
  lab.pbx.dial();
  await lab.pbx.next(503);
  expect(lab.status().conditions).toMatchObject([{ type: "script_failing", message: expect.stringMatching(/broken/) }]);
});
