/**
 * Sends one batch of messages. Syslog has no acknowledgement, so each batch has a connection of its own: a server that
 * closes it in good order after we have closed our side has read it all. One that has not resets it, or is silent.
 */
import { createSocket } from "node:dgram";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { connect, isIP, type Socket } from "node:net";
import { connect as connectSecurely } from "node:tls";
import type { SyslogPlan } from "../runtime/plan-syslog.js";
import { splitHostPort } from "../util/addresses.js";

export interface Batch {
  readonly lines: readonly string[];
  /** Resolves after that long, or sooner when the gateway stops. */
  readonly pause: (milliseconds: number) => Promise<void>;
  /** Frees the socket. It aborts once the batch has succeeded, failed or taken too long. */
  readonly signal: AbortSignal;
  /** Told of a failure that comes from the socket. */
  readonly fail: (error: Error) => void;
}

/** Time for a server that does not want us to say so. It also keeps connections to one a second. */
const REFUSAL_MILLISECONDS = 1000;
/** A burst of this many fits the receive buffer that a server has by default. */
const DATAGRAMS_AT_ONCE = 50;
const BURST_MILLISECONDS = 10;

/** RFC 5426. Only a closed port can be noticed. */
async function sendDatagrams({ settings }: SyslogPlan, { lines, pause, signal, fail }: Batch): Promise<void> {
  const { host, port = 514 } = splitHostPort(settings.server);
  const { address, family } = await lookup(host);
  signal.throwIfAborted();
  const socket = createSocket({ type: family === 6 ? "udp6" : "udp4", signal }).on("error", fail);
  socket.connect(port, address);
  await once(socket, "connect", { signal });
  for (const [at, line] of lines.entries()) {
    await new Promise<void>((resolve, reject) => socket.send(line, (error) => (error ? reject(error) : resolve())));
    if ((at + 1) % DATAGRAMS_AT_ONCE === 0) await pause(BURST_MILLISECONDS);
  }
  await pause(REFUSAL_MILLISECONDS);
}

function open({ settings, authorities, certificate, key }: SyslogPlan): Socket {
  const { host, port } = splitHostPort(settings.server);
  if (settings.transport === "TCP") return connect({ host, port: port ?? 514 });
  return connectSecurely({
    host,
    port: port ?? 6514,
    servername: isIP(host) === 0 ? host : undefined,
    ca: authorities.length > 0 ? [...authorities] : undefined,
    cert: certificate || undefined,
    key: key || undefined,
  });
}

/** Each message follows its length (RFC 6587 §3.4.1, RFC 5425 §4.3), so no text can begin another. */
async function sendStream(plan: SyslogPlan, { lines, pause, signal, fail }: Batch): Promise<void> {
  const socket = open(plan).on("error", fail);
  signal.addEventListener("abort", () => socket.destroy());
  const closedEarly = () => fail(new Error("it closed the connection. Does it expect another transport?"));
  socket.on("end", closedEarly);
  socket.on("data", () => fail(new Error("it answered, which a syslog server on this transport does not")));
  await once(socket, plan.settings.transport === "TLS" ? "secureConnect" : "connect", { signal });
  const frames = lines.map((line) => `${Buffer.byteLength(line)} ${line}`).join("");
  await new Promise<void>((resolve, reject) => socket.write(frames, (error) => (error ? reject(error) : resolve())));
  await pause(REFUSAL_MILLISECONDS);
  socket.off("end", closedEarly);
  await once(socket.end(), "end", { signal });
}

export const sendBatch = (plan: SyslogPlan, batch: Batch): Promise<void> =>
  plan.settings.transport === "UDP" ? sendDatagrams(plan, batch) : sendStream(plan, batch);
