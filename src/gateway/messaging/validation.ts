import type { Content } from "../../sip/compose.js";
import type { Message } from "../../sip/message.js";
import { EVENT_LIST, forwardsLeft } from "./crossing.js";
import { eventOf } from "./routes.js";

/** `problem` is for the operator, where the status does not tell. */
export type Rejection = [status: number, content?: Content, problem?: string];

/** Undefined if the request can be relayed (RFC 3261 §8.2.2 and §16.3). */
export function rejectionOf(request: Message): Rejection | undefined {
  const { method, body } = request;
  const forwards = forwardsLeft(request);
  if (Number.isNaN(forwards)) return [400, {}, "its Max-Forwards cannot be read"];
  if (forwards < 0) return [483];
  const lacking = request.all("require").filter((tag) => tag.toLowerCase() !== EVENT_LIST);
  if (lacking.length > 0)
    return [420, { headers: `Unsupported: ${lacking.join(", ")}\r\n` }, "it requires an extension that is not relayed"];
  if (body !== "" && !request.get("content-type")) return [400, {}, "it has a body and no Content-Type"];
  if (method !== "MESSAGE" && eventOf(request) === "") return [489, {}, "it has no Event"];
  if (method === "SUBSCRIBE" && !/^\d+$/.test(request.get("expires") ?? "0"))
    return [400, {}, "its Expires cannot be read"];
  return undefined;
}
