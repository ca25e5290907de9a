/** Bounds the API's connections, which share the process's descriptors with call records and SIP. */
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { Duplex } from "node:stream";
import { codeOf, refusalBody } from "../util/failure.js";
import { readIfThere } from "../util/files.js";
import { obtain } from "../util/maps.js";

export interface ConnectionLimits {
  readonly most: number;
  /** Milliseconds for a TLS handshake, for a request's headers, and for a client to send or read anything. */
  readonly timeout: number;
}

const MOST_CONNECTIONS = 1024;
const MOST_PIPELINED = 128;
/** Closing at once would reset a client that is still sending, and it would lose the reply (RFC 9112 §9.6). */
const LINGER_MILLISECONDS = 1000;

/** A quarter of the descriptors, given the text of /proc/self/limits. */
export function connectionLimits(processLimits = String(readIfThere("/proc/self/limits"))): ConnectionLimits {
  const descriptors = Number(/^Max open files +(\d+)/m.exec(processLimits)?.[1] ?? Infinity);
  return { most: Math.min(MOST_CONNECTIONS, Math.floor(descriptors / 4)), timeout: 60_000 };
}

interface Connection {
  readonly socket: Socket;
  readonly address: string;
  /** Those whose replies have not been sent whole. */
  readonly requests: Set<IncomingMessage>;
}

/** The same for a TLS socket and the TCP socket under it. */
const keyOf = (socket: Socket) => `${socket.localAddress} ${socket.remoteAddress} ${socket.remotePort}`;

/** Whether the server, and not the client, has the next move. */
function isBeingServed({ requests }: Connection): boolean {
  const [first] = requests;
  return first !== undefined && first.complete && first.socket.writableLength === 0;
}

/** The oldest connection that waits on its client, of the address that has most of those. An upload goes last. */
function leastNeeded(connections: Iterable<Connection>): Connection | undefined {
  const byAddress = new Map<string, Connection[]>();
  let longest: Connection[] = [];
  for (const connection of connections) {
    if (isBeingServed(connection)) continue;
    const waiting = obtain(byAddress, connection.address, () => []);
    waiting.push(connection);
    if (waiting.length > longest.length) longest = waiting;
  }
  return longest.find(({ requests }) => requests.size === 0) ?? longest[0];
}

function refuseUnreadable(error: Error, socket: Duplex): void {
  if (socket.writableEnded) return;
  if (!socket.writable) {
    socket.destroy();
    return;
  }
  const isLate = codeOf(error) === "ERR_HTTP_REQUEST_TIMEOUT";
  const status = isLate ? "408 Request Timeout" : "400 Bad Request";
  const message = isLate ? "The request took too long to arrive" : `The request is not readable HTTP: ${codeOf(error)}`;
  const body = JSON.stringify(refusalBody(message));
  socket.end(
    `HTTP/1.1 ${status}\r\nContent-Type: application/json\r\nConnection: close\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
  );
  // Ending closes only our half, and a client need never close its own.
  setTimeout(() => socket.destroy(), LINGER_MILLISECONDS).unref();
}

export function limitConnections(server: Server, { most, timeout }: ConnectionLimits): void {
  const connections = new Map<string, Connection>();

  server.on("connection", (socket: Socket) => {
    const key = keyOf(socket);
    const connection = { socket, address: socket.remoteAddress ?? "", requests: new Set<IncomingMessage>() };
    connections.set(key, connection);
    socket.on("close", () => connections.get(key) === connection && connections.delete(key));
    // Refusing the newcomer instead would let anyone lock operators out with silent connections.
    const surplus = connections.size > most ? leastNeeded(connections.values()) : undefined;
    if (!surplus) return;
    connections.delete(keyOf(surplus.socket));
    surplus.socket.destroy();
  });

  const track = (request: IncomingMessage, response: ServerResponse) => {
    const requests = connections.get(keyOf(request.socket))?.requests;
    if (!requests) return;
    requests.add(request);
    response.on("close", () => requests.delete(request));
    if (requests.size > MOST_PIPELINED) request.socket.destroy();
  };
  server.prependListener("request", track);
  server.prependListener("checkContinue", track);

  server.headersTimeout = timeout;
  server.setTimeout(timeout, (socket: Socket) => {
    const connection = connections.get(keyOf(socket));
    if (!connection || !isBeingServed(connection)) socket.destroy();
  });
  server.on("clientError", refuseUnreadable);
}
