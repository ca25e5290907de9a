import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { SECTIONS } from "../../schemas/user-group.js";
import { clientOf } from "../support/api.js";

export const everyRight = (level = "Read/Write") => Object.fromEntries(SECTIONS.map((section) => [section, level]));

/** A client whose token and group are both called `name`. A token costs no password hash. */
export async function holderOf(api, name, rights) {
  await api.ok("post", "/user_groups", { name, authorization_sections: rights });
  const { token } = await api.ok("post", "/tokens", { name, user_group: name });
  const headers = { Authorization: `Bearer ${token}` };
  return { ...clientOf(api.url, headers), headers };
}

async function replyTo(sent) {
  const [reply] = await once(sent, "response");
  return { status: reply.statusCode, headers: reply.headers, body: JSON.parse(await text(reply)) };
}

/** Sends a request from another loopback address. */
export function sendFrom(localAddress, url, { method = "GET", headers = {}, body = undefined } = {}) {
  return replyTo(request(url, { method, headers, localAddress, agent: false }).end(body && JSON.stringify(body)));
}

/** Resolves once the server has let the request in and asks for its body, to a function that sends it. */
export async function begin(url, method, headers) {
  const sent = request(url, { method, headers: { ...headers, Expect: "100-continue" }, agent: false });
  await once(sent, "continue");
  return (body) => replyTo(sent.end(JSON.stringify(body)));
}
