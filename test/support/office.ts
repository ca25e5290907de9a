import { credentials } from "./digest.js";
import { LOCAL, withDomains } from "./phones.js";

export const office = (domain = {}) => withDomains({ office: { ...LOCAL, ...domain } });

/** A phone of the office at any address, which may try any password. */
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
