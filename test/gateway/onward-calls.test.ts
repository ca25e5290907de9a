import { describe, expect, it } from "@jest/globals";
import { files, filterOf, scriptOf, withScript } from "../routing/support.js";
import { startLab, WITH_BACKUP, withGateway, withNap, withProfile } from "../support/lab.js";
import { ANSWER, OFFER } from "../support/peer.js";
import { attribute, fakeRadius, radiusAt, recordLines } from "../support/records.js";
import { eventually } from "../support/resources.js";

const TRANSFERS = {
  ...withProfile({ transfer_mode: "local" }),
  routes: { out: { called: "5550100" }, onward: { called: "/^777/", remapped_nap: "backup" } },
};

function refer(party, number = "777") {
  party.request("REFER", { headers: { "Refer-To": `<sip:${number}@inside.example>` } });
  party.take(202);
  party.accept("NOTIFY");
}

/** Connects a call whose routing waits for a look-up. */
async function connect(lab) {
  const caller = lab.pbx.dial();
  const callee = await lab.carrier.nextCall();
  callee.respond(200, { body: ANSWER });
  callee.take("ACK");
  caller.take(200);
  caller.ack();
  return { caller, callee };
}

/** Returns the party that takes the place of `transferor`. */
async function transfer(lab, transferor, remaining) {
  refer(transferor);
  const third = await lab.backup.nextCall();
  third.respond(200, { body: ANSWER });
  remaining.accept("INVITE", { body: OFFER });
  remaining.take("ACK");
  third.take("ACK");
  transferor.accept("NOTIFY");
  transferor.accept("BYE");
  return third;
}

const BARRED = [
  TRANSFERS,
  files("custom_files", { "list.csv": "calling,called,action\n5550199,7779,blacklist" }),
  withGateway({ filters: ["black_white_listing"], black_white_list: "list.csv" }),
];

describe("a transfer", () => {
  it("is accounted to the NAP that asked for it, with the Class of its own authorization", async () => {
    const billing = await fakeRadius();
    const server = await fakeRadius((request) => ({ attributes: [attribute(25, `for ${request[30]}`)] }));
    const lab = await startLab(TRANSFERS, withGateway({ filters: ["radius_authorization"], cdr: { mode: "radius" } }), {
      radius_servers: { main: radiusAt(server), billing: radiusAt(billing, { server_type: "Accounting" }) },
    });
    const { caller, callee } = await connect(lab);
    await transfer(lab, callee, caller);
    caller.request("BYE");
    await eventually(() => {
      lab.advance(0);
      expect(billing.requests).toHaveLength(6);
    });
    const stops = billing.requests.filter((request) => request[40].readUInt32BE() === 2);
    expect(stops.map((stop) => ["9.2", 1, 25].map((id) => String(stop[id]))).sort()).toEqual([
      ["backup", "carrier", "for 777"],
      ["carrier", "pbx", "for 5550100"],
      ["pbx", "pbx", "for 5550100"],
    ]);
    expect(server.requests.map((request) => request["21776.31"]?.toString())).toEqual([undefined, "5550100"]);
  });

  it("has the CustomCdrValue that a script gave it, also after a restart", async () => {
    const bodies = [
      withScript(scriptOf(filterOf('params[:bridge][:CustomCdrValue] = "rate#{call[:called]}"')), {
        ...TRANSFERS,
        settings: { cdr: { start_template: "-", end_template: "@{NAP} @{CustomCdrValue}" } },
      }),
    ];
    const lab = await startLab(...bodies);
    const { caller, callee } = await connect(lab);
    await transfer(lab, callee, caller);
    lab.crash();
    await lab.start(...bodies);
    caller.request("BYE");
    expect(recordLines(lab.data).slice(3)).toEqual(["carrier rate5550100", "pbx rate5550100", "backup rate777"]);
  });

  it("does not start the call's time limit afresh", async () => {
    const server = await fakeRadius((request) => ({
      attributes: String(request[30]) === "777" ? [] : [attribute(27, 60)],
    }));
    const lab = await startLab(TRANSFERS, withGateway({ filters: ["radius_authorization"] }), {
      radius_servers: { main: radiusAt(server) },
    });
    const { caller, callee } = await connect(lab);
    lab.advance(50_000);
    const third = await transfer(lab, callee, caller);
    await transfer(lab, caller, third);
    lab.advance(9999);
    expect(lab.backup.drain()).toEqual([]);
    lab.advance(1);
    expect(lab.backup.drain()).toEqual(["BYE", "BYE"]);
  });

  it("cannot reach a number that is barred to the party who asks for it", async () => {
    const lab = await startLab(...BARRED);
    const { caller } = lab.connect();
    refer(caller, "7779");
    expect(lab.backup.drain()).toEqual([]);
    expect(caller.accept("NOTIFY").body).toContain("403");
  });

  it("cannot reach it by a redirection either", async () => {
    const lab = await startLab(...BARRED);
    refer(lab.connect().caller);
    lab.backup.pickUp().respond(302, { headers: { Contact: "<sip:7779@127.0.0.1:6003>" } });
    await lab.settle();
    expect(lab.backup.drain()).toEqual(["ACK"]);
  });

  it("marks the number of a caller who withheld it as private", async () => {
    const lab = await startLab(TRANSFERS);
    refer(lab.connect({ invite: { headers: { Privacy: "id" } } }).caller);
    expect(lab.backup.take("INVITE").all("diversion")[0]).toMatch(/^<sip:5550199@.*;privacy=full$/);
  });

  it("sends no Diversion without forward_redirecting_number", async () => {
    const lab = await startLab(TRANSFERS, withGateway({ forward_redirecting_number: false }));
    refer(lab.connect().caller);
    expect(lab.backup.take("INVITE").all("diversion")).toEqual([]);
  });

  it("leaves behind the carrier codes of the number that was first called", async () => {
    const lab = await startLab(TRANSFERS);
    const uri = "sip:5550100;npdi;rn=+1973;spid=999F;cic=0288@127.0.0.1:5060;user=phone";
    refer(lab.connect({ invite: { uri } }).callee);
    expect(lab.backup.take("INVITE").uri).toBe("sip:777@127.0.0.1:6003");
  });
});

describe("a redirection", () => {
  it("to a host alone keeps the number that ruri gave", async () => {
    const lab = await startLab(WITH_BACKUP, withGateway({ filters: ["ruri"] }));
    lab.pbx.dial("111", { uri: "sip:222@127.0.0.1:5060" });
    lab.carrier.pickUp().respond(302, { headers: { Contact: "<sip:127.0.0.1:6003>" } });
    expect((await lab.backup.next("INVITE")).uri).toBe("sip:222@127.0.0.1:6003");
  });
});

it("does not give up a slow route for one whose NAP is full", async () => {
  const lab = await startLab(
    WITH_BACKUP,
    { routes: { own: { called: "777", remapped_nap: "backup", custom_attributes: { priority: "0" } } } },
    withNap("backup", {}, { call_rate_limiting: { maximum_simultaneous_outgoing_calls: 1 } }),
  );
  lab.pbx.dial("777");
  lab.backup.pickUp().respond(180);
  lab.pbx.dial();
  lab.carrier.pickUp().respond(100);
  lab.advance(5000);
  expect(lab.carrier.drain()).toEqual([]);
});
