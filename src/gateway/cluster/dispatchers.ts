/** Requests that come through a load balancer are from whoever that says, and never from the load balancer itself. */
import { isIP } from "node:net";
import type { Message } from "../../sip/message.js";
import type { Hop, Origin } from "../../sip/transport/transport.js";
import { canonical } from "../../util/addresses.js";
import type { Core } from "../model.js";

const SOURCE = /^(udp|tcp|tls) +\[?([\da-f.:]+)\]? +(\d{1,5})$/i;
const TRANSPORTS = ["UDP", "TCP", "TLS"] as const;

/** A second header would be the caller's own, which the dispatcher has failed to remove. */
function originIn(request: Message): Origin | undefined {
  const [line = "", second] = request.lines("trunkline-source");
  const [, written = "", address = "", digits] = SOURCE.exec(line) ?? [];
  const transport = TRANSPORTS.find((name) => name === written.toUpperCase());
  const port = Number(digits);
  if (!transport || second !== undefined || isIP(address) === 0 || port < 1 || port > 65535) return undefined;
  return { transport, address: canonical(address), port };
}

export class Dispatchers {
  constructor(
    private readonly core: Pick<Core, "configuration" | "endpoint"> & { readonly isClosed: boolean },
    private readonly onRefusal: (request: Message, source: Hop, status: number, problem: string) => void,
  ) {}

  /** The source of a request outside a dialog, with its origin if it has one. Undefined if it has been answered. */
  sourceOf(request: Message, source: Hop): Hop | undefined {
    const { configuration, endpoint, isClosed } = this.core;
    if (!configuration.isDispatcher(source)) return source;
    source.listener.keep?.(source);
    const origin = originIn(request);
    const isProbe = request.method === "OPTIONS" && request.get("trunkline-source") === undefined;
    // No leg and no record: the dispatcher gives the call to another node.
    if (isClosed) endpoint.reject(request, source, 503, { headers: "Retry-After: 1\r\n" });
    else if (isProbe) endpoint.reject(request, source, 200);
    else if (!origin) this.refuse(request, source, "it is a dispatcher, and sent no single valid Trunkline-Source");
    else if (request.method === "REGISTER")
      this.refuse(request, { ...source, origin }, "it came through a dispatcher, and phones must register at a node");
    else return { ...source, origin };
    return undefined;
  }

  private refuse(request: Message, source: Hop, problem: string): void {
    this.core.endpoint.reject(request, source, 403);
    this.onRefusal(request, source, 403, problem);
  }
}
