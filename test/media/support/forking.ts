/** Two routes that ring together, on any media path. `start` gives a lab with that path. */
import { it } from "@jest/globals";
import { withGateway } from "../../support/lab.js";
import { reaches } from "./agents.js";
import { Phone } from "./phone.js";

export const TOGETHER = {
  ...withGateway({ route_forking: true }),
  routes: {
    out: { custom_attributes: { fork_group: "1" } },
    second: { nap: "pbx", remapped_nap: "backup", custom_attributes: { priority: "2", fork_group: "1" } },
  },
};

/** The called end of the next INVITE, with a phone that sends to its offer. */
export async function ringingAt(peer) {
  const party = await peer.nextCall();
  return Object.assign(party, { phone: (await Phone.open()).aim(party.invite) });
}

export async function ringBoth(lab) {
  const alice = await Phone.open();
  const caller = lab.pbx.dial("1", { body: alice.sdp() });
  return { alice, caller, first: await ringingAt(lab.carrier), second: await ringingAt(lab.backup) };
}

export const converse = (one, other) => Promise.all([reaches(one, other), reaches(other, one)]);

export function forkScenarios(start) {
  it.each([
    ["first", "with SDP"],
    ["second", "with SDP"],
    ["second", "without SDP"],
  ])("plays the first early media, and then joins the %s branch, whose 200 comes %s", async (name, kind) => {
    const { alice, caller, first, second } = await ringBoth(await start(TOGETHER));
    first.respond(183, { body: first.phone.sdp() });
    second.respond(183, { body: second.phone.sdp() });
    alice.aim(await caller.next(183));
    await converse(alice, first.phone);

    const [winner, loser] = name === "first" ? [first, second] : [second, first];
    winner.respond(200, { body: kind === "with SDP" ? winner.phone.sdp() : "" });
    alice.aim(await caller.next(200));
    caller.ack();
    loser.respond(200, { to: await loser.next("CANCEL") });
    loser.respond(200, { body: loser.phone.sdp() });
    await loser.next("ACK");
    await loser.next("BYE");
    await converse(alice, winner.phone);
  });

  it("plays the early media of another branch once the one that was heard has failed", async () => {
    const { alice, caller, first, second } = await ringBoth(await start(TOGETHER));
    second.respond(183, { body: second.phone.sdp() });
    first.respond(183, { body: first.phone.sdp() });
    first.respond(180);
    await caller.next(183);
    second.respond(480);
    alice.aim(await caller.next(183));
    await converse(alice, first.phone);
  });
}
