/** One DNS question to one server. */
import { randomInt } from "node:crypto";
import { createSocket } from "node:dgram";
import { connect } from "node:net";
import { encode, RECURSION_DESIRED, type DecodedPacket, type Question } from "dns-packet";
import type { Clock } from "../util/clock.js";
import { decodeOrNothing, EDNS, framed, onFrames, plainName, RCODE, rcodeOf } from "./wire.js";

export interface DnsServer {
  readonly host: string;
  readonly port: number;
}

/** Sends a message, and returns what closes its socket. */
type DnsTransport = (
  message: Buffer,
  server: DnsServer,
  receive: (reply: Buffer) => void,
  fail: () => void,
) => () => void;

// A socket for each query gives each a port that a forger has to guess (RFC 5452 §9.2).
const overUdp: DnsTransport = (message, { host, port }, receive, fail) => {
  const socket = createSocket(host.includes(":") ? "udp6" : "udp4");
  socket.on("error", fail).on("message", receive);
  socket.once("connect", () => socket.send(message)).connect(port, host);
  return () => socket.close();
};

const overTcp: DnsTransport = (message, { host, port }, receive, fail) => {
  const socket = connect(port, host).on("error", fail).on("close", fail);
  onFrames(socket, receive);
  socket.write(framed(message));
  return () => socket.destroy();
};

export interface QueryLimits {
  readonly clock: Clock;
  readonly timeout: number;
  readonly signal: AbortSignal | undefined;
}

function askOver(
  transport: DnsTransport,
  server: DnsServer,
  question: Question,
  usesEdns: boolean,
  { clock, timeout, signal }: QueryLimits,
): Promise<DecodedPacket | undefined> {
  if (signal?.aborted) return Promise.resolve(undefined);
  const id = randomInt(0x10000);
  const additionals = usesEdns ? [{ ...EDNS, options: [] }] : [];
  const message = encode({ type: "query", id, flags: RECURSION_DESIRED, questions: [question], additionals });
  return new Promise((resolve) => {
    let isOver = false;
    const finish = (reply: DecodedPacket | undefined) => {
      if (isOver) return;
      isOver = true;
      timer.cancel();
      signal?.removeEventListener("abort", fail);
      close();
      resolve(reply);
    };
    const fail = () => finish(undefined);
    const receive = (bytes: Buffer) => {
      // What a truncated reply holds may be cut anywhere, so only its header is read.
      const isCut = bytes.length >= 12 && (bytes.readUInt8(2) & 2) !== 0;
      const reply = decodeOrNothing(isCut ? Buffer.concat([bytes.subarray(0, 4), Buffer.alloc(8)]) : bytes);
      if (reply?.type !== "response" || reply.id !== id) return;
      const [asked] = reply.questions ?? [];
      const isOurs = asked
        ? asked.type === question.type && plainName(asked.name) === question.name
        : isCut || ![RCODE.ok, RCODE.nameError].includes(rcodeOf(reply));
      if (isOurs) finish(reply);
    };
    const timer = clock.after(timeout, fail);
    const close = transport(message, server, receive, fail);
    signal?.addEventListener("abort", fail);
  });
}

/** Resolves to nothing if the server does not answer. */
export async function exchange(
  server: DnsServer,
  question: Question,
  limits: QueryLimits,
): Promise<DecodedPacket | undefined> {
  let reply = await askOver(overUdp, server, question, true, limits);
  // That is how a server without EDNS refuses it (RFC 6891 §7).
  if (reply && rcodeOf(reply) === RCODE.formatError) reply = await askOver(overUdp, server, question, false, limits);
  return reply?.flag_tc ? askOver(overTcp, server, question, false, limits) : reply;
}
