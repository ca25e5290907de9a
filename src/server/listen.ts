import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer as createHttpServer, type RequestListener, type Server } from "node:http";
import { createServer as createHttpsServer } from "node:https";
import type { MessageClasses } from "../api/messages.js";
import { joinHostPort } from "../util/addresses.js";
import { codeOf, messageOf } from "../util/failure.js";
import { connectionLimits, limitConnections, type ConnectionLimits } from "./connections.js";

export interface Listening {
  readonly host: string;
  readonly port: number;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly classes: MessageClasses;
  readonly limits?: ConnectionLimits;
}

function create({ tlsCert, tlsKey, classes }: Listening, timeout: number, listener: RequestListener): Server {
  const common = { ...classes, connectionsCheckingInterval: timeout / 4 };
  if (tlsCert === undefined && tlsKey === undefined) return createHttpServer(common, listener);
  if (tlsCert === undefined || tlsKey === undefined) throw new Error("--tls-cert and --tls-key go together");
  try {
    return createHttpsServer(
      { ...common, handshakeTimeout: timeout, cert: readFileSync(tlsCert), key: readFileSync(tlsKey) },
      listener,
    );
  } catch (error) {
    throw new Error(`Cannot use ${tlsCert} and ${tlsKey} for HTTPS: ${messageOf(error)}`);
  }
}

export async function listen(options: Listening, listener: RequestListener): Promise<{ server: Server; url: string }> {
  const { limits = connectionLimits() } = options;
  const server = create(options, limits.timeout, listener);
  // The body is invited only once the credentials have passed.
  server.on("checkContinue", listener);
  limitConnections(server, limits);
  await once(server.listen(options.port, options.host), "listening").catch((error: unknown) => {
    const reason = codeOf(error) === "EADDRINUSE" ? "it is in use; give another --port" : messageOf(error);
    throw new Error(`Cannot listen on ${joinHostPort(options.host, options.port)}: ${reason}`);
  });
  const address = server.address();
  const port = typeof address === "object" && address ? address.port : options.port;
  return { server, url: `${options.tlsCert === undefined ? "http" : "https"}://${joinHostPort(options.host, port)}` };
}

/** Lets requests under way finish, for a while. */
export async function close(server: Server): Promise<void> {
  const idle = setInterval(() => server.closeIdleConnections(), 20);
  const closeTimeout = setTimeout(() => server.closeAllConnections(), 5000);
  await once(server.close(), "close");
  clearInterval(idle);
  clearTimeout(closeTimeout);
}
