import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";

export const LOOPBACK = "127.0.0.1";
const MOST_TRIES = 3;

/** A UDP socket on a free port of loopback, which drops what it gets. */
export async function bindFreePort(): Promise<Socket> {
  const socket = createSocket("udp4").bind(0, LOOPBACK);
  await once(socket, "listening");
  return socket;
}

/** Tries other ports if `open` fails, since another program may take a port that was free a moment ago. */
export async function onFreePort<T>(open: (port: number) => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    const socket = await bindFreePort();
    const { port } = socket.address();
    await once(socket.close(), "close");
    try {
      return await open(port);
    } catch (error) {
      if (tries === MOST_TRIES) throw error;
    }
  }
}
