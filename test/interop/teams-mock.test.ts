/** The manual's Teams recipe against a mock of Microsoft's public requirements. SIP is in memory; rtpengine is real. */
import { randomBytes } from "node:crypto";
import { expect, it } from "@jest/globals";
import { MediaLab, withMedia } from "../media/support/calls.js";
import { launchRtpengine } from "../media/support/rtpengine.js";
import { certificateFor } from "../support/certificates.js";
import { exampleOf } from "../support/manual.js";
import { ANSWER, sdp } from "../support/peer.js";

const SUITE = "AES_CM_128_HMAC_SHA1_80";
const secureSdp = (tag) =>
  sdp(7000, { attributes: [`a=crypto:${tag} ${SUITE} inline:${randomBytes(30).toString("base64")}|2^31`] }).replace(
    "AVP",
    "SAVP",
  );

/** What Teams would refuse a message for. */
function faultsIn(message) {
  const isInvite = message.method === "INVITE";
  const isCall = isInvite && message.status === 0;
  const requirements = {
    "Contact names the SBC": /^<sip:([^@]+@)?sbc\.example\.com:5061;transport=tls>/.test(message.get("contact")),
    "no sips": !message.text.includes("sips:"),
    "no REFER": !message.lists("allow", "refer"),
    "NOTIFY is allowed": !isInvite || message.lists("allow", "notify"),
    SRTP: !isInvite || (message.body.includes("RTP/SAVP") && message.body.includes(SUITE)),
    "called number": !isCall || /^sip:\+\d+@sip\d?\.pstnhub\.microsoft\.com(:5061)?;user=phone/.test(message.uri),
    "calling number": !isCall || /<sip:\+\d+@sbc\.example\.com/.test(message.from),
  };
  return Object.keys(requirements).filter((name) => !requirements[name]);
}

it("the Teams recipe polls, fails over and carries calls both ways, against a mock", async () => {
  const lab = new MediaLab();
  const daemon = await launchRtpengine(lab.range);
  const { cert, key } = certificateFor("DNS:sbc.example.com");
  const proxyAt = (address) => Object.assign(lab.peer(5061, address, 5061), { transport: "TLS" });
  const proxies = ["sip", "sip2", "sip3"].map((name, index) => {
    lab.network.records.set(`address ${name}.pstnhub.microsoft.com`, [`127.0.1.${index + 1}`]);
    return proxyAt(`127.0.1.${index + 1}`);
  });
  await lab.start(
    exampleOf("carriers.md", "Microsoft Teams Direct Routing"),
    withMedia({ rtpengine_address: daemon.address }),
    { certificates: { sbc: { certificate: cert, private_key: key } } },
    { sip_stacks: { sip: { sip_transport_servers: { teams: { address: "127.0.0.1" } } } } },
    { naps: { teams: { sip_cfg: { nap_sip_acls: ["127.0.2.0/24"] } } } },
  );
  for (const proxy of proxies) {
    const poll = proxy.take("OPTIONS");
    expect(faultsIn(poll)).toEqual([]);
    proxy.party().respond(200, { to: poll });
  }

  const caller = lab.carrier.dial("2025550123", { from: "<sip:3035550177@carrier.example>" });
  (await proxies[0].nextCall()).respond(503, { headers: { "Retry-After": 1 } });
  const user = await proxies[1].nextCall();
  expect(faultsIn(user.invite)).toEqual([]);
  const tag = new RegExp(`a=crypto:(\\d+) ${SUITE}`).exec(user.invite.body)[1];
  const Contact = "<sip:api.pstnhub.microsoft.com:443;x-i=1>";
  const route = "<sip:sip-du.pstnhub.microsoft.com:5061;transport=tls;lr>";
  user.respond(200, { body: secureSdp(tag), headers: { Contact, "Record-Route": route } });
  expect(user.take("ACK").get("route")).toBe(route);
  expect((await caller.next(200)).body).toContain("RTP/AVP");
  caller.ack();
  await lab.hangUp(caller, user);

  // Teams calls from any address of its ranges.
  const other = proxyAt("127.0.2.9");
  other.party().request("OPTIONS");
  other.take(200);
  const outward = other.dial("+13035550177", { body: secureSdp(1) });
  const callee = await lab.carrier.nextCall();
  callee.respond(200, { body: ANSWER });
  callee.take("ACK");
  expect(faultsIn(await outward.next(200))).toEqual([]);
  outward.ack();
  await lab.hangUp(outward, callee);
});
