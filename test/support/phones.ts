/** Phones that register with a lab's gateway. */
import { credentials } from "./digest.js";

export const USERS = { alice: { password: "a-pass" }, bob: { password: "b-pass" } };
export const LOCAL = { registration_method: "Local", sip_registration_users: USERS };

/** Each key is a domain, KEY.test, whose phones come through the NAP phones and whose registrar is carrier. */
export const withDomains = (domains) => ({
  naps: { phones: { sip_cfg: { sip_use_proxy: false, accept_only_authorized_users: true } } },
  sip_registration_domains: Object.fromEntries(
    Object.entries(domains).map(([name, settings]) => [
      name,
      {
        domain_name: `${name}.test`,
        naps: ["phones"],
        sip_registration_registrars: { main: { nap: "carrier" } },
        ...settings,
      },
    ]),
  ),
  routes: {
    upstream: { nap: "phones", remapped_nap: "carrier", custom_attributes: { priority: 1 } },
    users: { remapped_nap: "Registered or DNS users", custom_attributes: { priority: 2 } },
    out: { called: "none" },
  },
});

export function phoneOf(lab, user, port, domain = "office.test") {
  const peer = lab.peer(port);
  const address = `<sip:${user}@${domain}>`;
  const party = peer.party(user, address);
  const register = (headers = {}, options = {}) =>
    party.request("REGISTER", {
      uri: `sip:${domain}`,
      headers: { To: address, Contact: `<sip:${user}@127.0.0.9>`, Expires: 60, ...headers },
      ...options,
    });
  /** Registers with the user's password, and returns the 200. */
  const logIn = (headers = {}) => {
    register(headers);
    register({ ...headers, ...credentials(peer.take(401), user, USERS[user].password, "REGISTER") });
    return peer.take(200);
  };
  const call = (called, headers = {}) => peer.dial(called, { from: address, headers });
  return Object.assign(peer, { register, logIn, call });
}
