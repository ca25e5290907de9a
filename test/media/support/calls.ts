/** Anchored calls in the lab: SIP and time are fake, and audio is real. */
import { Lab, withProfile } from "../../support/lab.js";
import { eventually } from "../../support/resources.js";
import { Phone, portRange, takenPorts } from "./phone.js";

export const ANCHORED = withProfile({ media_mode: "anchored" });
export const withColumns = (custom_attributes) => ({ routes: { out: { custom_attributes } } });
/** Gives the carrier an anchored profile of its own. */
export const forCarrier = (profile) => ({
  profiles: { far: { media_mode: "anchored", ...profile } },
  naps: { carrier: { default_profile: "far" } },
});
export const sendKey = (party, signal, duration = 100) =>
  party.request("INFO", {
    headers: { "Content-Type": "application/dtmf-relay" },
    body: `Signal=${signal}\r\nDuration=${duration}\r\n`,
  });
export const withMedia = (media) => ({ gateways: { gateway: { media } } });

export class MediaLab extends Lab {
  range = portRange();
  /** What a call record would be made from, by NAP. */
  ended = {};
  behaviours = [
    {
      name: "witness",
      on: ({ type, leg }, call) => {
        if (type === "ended")
          this.ended[leg.nap.name] = { ...leg.media, cause: leg.ending.cause.name, bridge: call.bridge };
      },
    },
  ];

  activate(...bodies) {
    return super.activate({ host_port_ranges: { "Host.pr_voip0": this.range } }, ...bodies);
  }

  /** An answered call from alice at pbx to bob at carrier. */
  async talk({ alice = undefined, bob = undefined, offer = undefined, answer = undefined } = {}) {
    [alice, bob] = [alice ?? (await Phone.open()), bob ?? (await Phone.open())];
    const caller = this.pbx.dial("5550100", { body: offer ?? alice.sdp() });
    const callee = await this.carrier.nextCall();
    callee.respond(200, { body: answer ?? bob.sdp() });
    callee.take("ACK");
    const ok = await caller.next(200);
    caller.ack();
    return { caller, callee, ok, alice: alice.aim(ok), bob: bob.aim(callee.invite) };
  }

  /** A re-INVITE that the other party accepts. Resolves to the offer and the answer as they arrived. */
  async renegotiate(from, offer, to, answer) {
    from.request("INVITE", { body: offer });
    const request = await to.next("INVITE");
    to.respond(200, { to: request, body: answer });
    to.take("ACK");
    const ok = await from.next(200);
    from.ack();
    return [request, ok];
  }

  /** A re-INVITE that the other party turns down. */
  async offerInVain(from, offer, to) {
    from.request("INVITE", { body: offer });
    to.respond(488, { to: await to.next("INVITE") });
    to.take("ACK");
    await from.next(488);
    from.ack();
  }

  /** Resolves to the ports that are still taken once the call is over. */
  async hangUp(party, other = undefined) {
    party.request("BYE");
    await party.next(200);
    other?.respond(200, { to: await other.next("BYE") });
    return this.finished();
  }

  async finished() {
    await eventually(() => {
      if (this.status().activeCalls > 0) throw new Error("A call is still going on");
    });
    return takenPorts(this.range);
  }

  conditions() {
    return this.status().conditions.map(({ type }) => type);
  }
}

export const startMediaLab = (...bodies) => new MediaLab().start(...bodies);
