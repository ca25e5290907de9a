import { createSocket } from "node:dgram";
import { once } from "node:events";

/** Our address on the way to a server, if there is a way. Connecting a UDP socket asks the kernel, and sends nothing. */
export async function localAddressTo(address: string, port: number): Promise<string | undefined> {
  const socket = createSocket(address.includes(":") ? "udp6" : "udp4");
  try {
    socket.connect(port, address);
    await once(socket, "connect");
    return socket.address().address;
  } catch {
    return undefined;
  } finally {
    socket.close();
  }
}
