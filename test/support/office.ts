import { credentials } from "./digest.js";

export const USERS = { alice: { password: "a-pass" }, bob: { password: "b-pass" } };

/** A local domain, whose phones come through the NAP phones and call carrier. */
export const office = (domain = {}) => ({
  naps: { phones: { sip_cfg: { sip_use_proxy: false, accept_only_authorized_users: true } } },
  sip_registration_domains: {
    office: {
      domain_name: "office.test",
      naps: ["phones"],
      registration_method: "Local",
      sip_registration_users: USERS,
      ...domain,
    },
  },
  routes: {
    upstream: { nap: "phones", remapped_nap: "carrier", custom_attributes: { priority: 1 } },
    users: { remapped_nap: "Registered or DNS users", custom_attributes: { priority: 2 } },
    out: { called: "none" },
  },
});

export function phoneAt(lab, user, port, host = "127.0.0.1") {
  const peer = lab.peer(port, host);
  const address = `<sip:${user}@office.test>`;
  const party = peer.party(user, address);
  const register = (headers = {}) =>
    party.request("REGISTER", {
      uri: "sip:office.test",
      headers: { To: address, Contact: `<sip:${user}@10.0.0.9:${port}>`, Expires: 600, ...headers },
    });
  const call = (headers = {}) => peer.dial("555", { from: address, headers });
  /** Answers the challenge to a REGISTER or an INVITE, and gives the status that follows, or else what reaches carrier. */
  const logIn = (password, method = "REGISTER", headers = {}) => {
    const send = method === "REGISTER" ? register : call;
    send(headers);
    send({ ...headers, ...credentials(peer.take(401), user, password, method) });
    return peer.drain()[0] ?? lab.carrier.drain().at(-1);
  };
  return Object.assign(peer, { register, call, logIn });
}
