/** Sends one request to a NAP, under its header rules and with its credentials. */
import { withHeaders, type OutgoingRequest } from "../../sip/compose.js";
import type { Endpoint } from "../../sip/endpoint.js";
import type { Message } from "../../sip/message.js";
import type { Tap } from "../../sip/transaction/layer.js";
import type { Hop } from "../../sip/transport/transport.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { Credentials } from "../naps/credentials.js";

export interface Sending {
  readonly nap: ActiveNap;
  readonly hop: Hop;
  readonly timeout: number;
  readonly isInDialog: boolean;
  readonly usesPassword: boolean;
  /** Called again after a challenge, for the next CSeq. */
  readonly compose: () => OutgoingRequest;
}

/** These requests belong to no call, and so to no trace. */
export function tapOf(nap: ActiveNap, isInDialog: boolean): Tap {
  return { rewrite: (text) => nap.rewrite(text, undefined, isInDialog), saw: () => undefined };
}

/** `done` gets the final response before the NAP's header rules and after them, or nothing if there is none. */
export function send(
  endpoint: Endpoint,
  { nap, hop, timeout, isInDialog, usesPassword, compose }: Sending,
  done: (response?: Message, original?: Message) => void,
): void {
  const credentials = usesPassword ? new Credentials(nap) : undefined;
  const tap = tapOf(nap, isInDialog);
  // Credentials cover the Request-URI as header rules leave it (RFC 3261 §22.4).
  const transmit = (sentUri?: string) => {
    const request = compose();
    const content = withHeaders(request.content, credentials?.headers(request.method, sentUri ?? request.uri) ?? "");
    const final = (status: number, original: Message | undefined) => {
      const response = original && nap.incoming(original, undefined, isInDialog);
      if (response && status >= 300 && credentials?.accepts(response)) transmit(transaction.uri);
      else done(response, original);
    };
    const transaction = endpoint.send({ ...request, content }, hop, { final }, { tap, timeout });
  };
  transmit();
}
