import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer as createHttpServer, type RequestListener, type Server } from "node:http";
import { createServer as createHttpsServer } from "node:https";
import type { MessageClasses } from "../api/messages.js";
import { joinHostPort } from "../util/addresses.js";
import { codeOf, messageOf, refusalBody } from "../util/failure.js";

export interface Listening {
  readonly host: string;
  readonly port: number;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly classes: MessageClasses;
}

function create({ tlsCert, tlsKey, classes }: Listening, listener: RequestListener): Server {
  if (tlsCert === undefined && tlsKey === undefined) return createHttpServer(classes, listener);
  if (tlsCert === undefined || tlsKey === undefined) throw new Error("--tls-cert and --tls-key go together");
  try {
    return createHttpsServer({ ...classes, cert: readFileSync(tlsCert), key: readFileSync(tlsKey) }, listener);
  } catch (error) {
    throw new Error(`Cannot use ${tlsCert} and ${tlsKey} for HTTPS: ${messageOf(error)}`);
  }
}

export async function listen(options: Listening, listener: RequestListener): Promise<{ server: Server; url: string }> {
  const server = create(options, listener);
  // The body is invited only once the credentials have passed.
  server.on("checkContinue", listener);
  server.on("clientError", (error, socket) => {
    const message = `The request is not readable HTTP: ${codeOf(error)}`;
    const body = JSON.stringify(refusalBody(message));
    if (!socket.writable) socket.destroy();
    else
      socket.end(
        `HTTP/1.1 400 Bad Request\r\nContent-Type: application/json\r\nConnection: close\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
      );
  });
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
  const impatience = setTimeout(() => server.closeAllConnections(), 5000);
  await once(server.close(), "close");
  clearInterval(idle);
  clearTimeout(impatience);
}
