import { expect, it } from "@jest/globals";
import { startLab, withGateway } from "../support/lab.js";
import { fakeRadius, radiusAt } from "../support/records.js";
import { eventually } from "../support/resources.js";

/** A call under `on_timeout: continue`, once the server's reply has been read. */
async function answeredWith(reply) {
  const server = await fakeRadius(() => reply);
  const lab = await startLab(
    withGateway({ filters: ["radius_authorization"], authorization: { on_timeout: "continue" } }),
    { radius_servers: { main: radiusAt(server) } },
  );
  const caller = lab.pbx.dial();
  const status = () => lab.status().elements.get("radius_servers/main");
  await eventually(() => expect(status().reply_cnt + status().discarded_reply_cnt).toBe(1));
  lab.advance(3000);
  await lab.settle();
  return { lab, caller, status };
}

it.each([
  ["a reject without Message-Authenticator", { code: 3, signedWith: "" }, 403],
  ["a reject with a wrong one", { code: 3, signedWith: "other" }, 503],
  ["an accept without one", { code: 2, signedWith: "" }, 503],
  ["a challenge without one", { code: 11, signedWith: "" }, 503],
])("does not take %s for silence", async (_what, reply, refusal) => {
  const { lab, caller } = await answeredWith(reply);
  caller.take(refusal);
  expect(lab.carrier.drain()).toEqual([]);
});

it("ignores a reject from someone who lacks the secret", async () => {
  const { lab } = await answeredWith({ code: 3, secret: "other", signedWith: "" });
  expect((await lab.carrier.nextCall()).invite.uri).toMatch(/^sip:5550100@/);
});
