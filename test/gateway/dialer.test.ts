import { describe, expect, it } from "@jest/globals";
import { Lab, WITH_BACKUP, withGateway } from "../support/lab.js";
import { ANSWER, sdp } from "../support/peer.js";
import { textRecords } from "../support/records.js";

const GROUP = { custom_attributes: { fork_group: "1" } };
const TOGETHER = { ...withGateway({ route_forking: true }), routes: { out: GROUP, second: GROUP } };

const BACKUP_ANSWER = sdp(5002, { formats: "0 101", origin: "carol 9 9" });
const RECORDS = withGateway({
  cdr: { format: "template", end_template: "-,END,NAP='@{NAP}',Route='@{Route}',Leg='@{LegId}',Other='@{OtherLegId}'" },
});

/** A call that is ringing at carrier and at backup. */
async function ringBoth(bodies = [], behaviours = []) {
  const lab = new Lab();
  lab.behaviours.push(...behaviours);
  await lab.start(WITH_BACKUP, TOGETHER, ...bodies);
  const caller = lab.pbx.dial();
  const first = lab.carrier.pickUp();
  const second = lab.backup.pickUp();
  first.respond(180);
  second.respond(180);
  return { lab, caller, first, second, ringing: [caller.take(180), caller.take(180)] };
}

function confirmCancel(callee) {
  callee.accept("CANCEL");
  callee.respond(487);
  callee.take("ACK");
}

describe("a dialer with two legs at once", () => {
  it("joins the first to answer, cancels the other, and gives the caller's leg the winner's route", async () => {
    const ended = [];
    const watch = { name: "watch", on: ({ type, leg }) => void (type === "ended" && ended.push(leg)) };
    const profiles = {
      profiles: { of_first: {}, of_second: {} },
      routes: {
        out: { remapped_source_leg_profile: "of_first" },
        second: { remapped_source_leg_profile: "of_second" },
      },
    };
    const { lab, caller, first, second, ringing } = await ringBoth([profiles, RECORDS], [watch]);
    expect(ringing[0].toTag).not.toBe(ringing[1].toTag);

    first.respond(200, { body: ANSWER });
    first.take("ACK");
    confirmCancel(second);
    const ok = caller.take(200);
    expect(ok.toTag).toBe(ringing[0].toTag);
    expect(ok.body).toContain("m=audio 5000 ");
    caller.ack();
    caller.request("BYE");
    caller.take(200);
    first.accept("BYE");

    const [loser, incoming, winner] = textRecords(lab.data, "END");
    expect(loser).toMatchObject({ NAP: "backup", Route: "second", Other: incoming.Leg });
    expect(winner).toMatchObject({ NAP: "carrier", Route: "out", Other: incoming.Leg });
    expect(incoming).toMatchObject({ NAP: "pbx", Route: "out", Other: winner.Leg });
    expect(ended[1]).toMatchObject({ route: "out", profile: { settings: { name: "of_first" } } });
    expect(lab.leftovers()).toBe(0);
  });

  it("acknowledges a 2xx that crosses the CANCEL, and hangs it up", async () => {
    const { lab, caller, first, second } = await ringBoth();
    second.respond(200, { body: BACKUP_ANSWER });
    first.respond(200, { body: ANSWER });
    first.accept("CANCEL");
    first.take("ACK");
    first.accept("BYE");
    expect(caller.take(200).body).toContain("m=audio 5002 ");
    caller.ack();
    expect([lab.pbx.drain(), lab.backup.drain()]).toEqual([[], ["ACK"]]);
  });

  it("hangs up a leg whose answer was waiting behind the winner's", async () => {
    const slow = { name: "slow", on: ({ type }) => (type === "answered" ? Promise.resolve() : undefined) };
    const { lab, caller, first, second } = await ringBoth([], [slow]);
    first.respond(200, { body: ANSWER });
    second.respond(200, { body: BACKUP_ANSWER });
    await lab.settle();
    second.take("ACK");
    second.accept("BYE");
    expect(caller.take(200).body).toContain("m=audio 5000 ");
    caller.ack();
    expect([lab.pbx.drain(), lab.carrier.drain()]).toEqual([[], ["ACK"]]);
  });

  it("lets one leg ring on after the other is busy, and fails once both have", async () => {
    const { lab, caller, first, second } = await ringBoth();
    second.respond(486);
    expect(lab.pbx.drain()).toEqual([]);
    first.respond(486);
    caller.take(486);
    caller.ack();
    expect(lab.leftovers()).toBe(0);
  });

  it("cancels both when the caller gives up", async () => {
    const { lab, caller, first, second } = await ringBoth();
    caller.cancel();
    confirmCancel(first);
    confirmCancel(second);
    expect(lab.pbx.drain()).toEqual([200, 487]);
    expect(textRecords(lab.data, "END")).toHaveLength(3);
  });

  it("relays a request of an early dialog to the leg that it stands for", async () => {
    const { lab, caller, first, ringing } = await ringBoth();
    caller.request("INFO", { headers: { To: ringing[0].to } });
    first.accept("INFO");
    caller.take(200);
    expect(lab.backup.drain()).toEqual([]);
  });
});
