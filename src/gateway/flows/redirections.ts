/** Follows 3xx responses. A contact is routed like a new call, so it can only lead where a route allows. */
import type { Attempt, CallParams } from "../../routing/types.js";
import type { Message } from "../../sip/message.js";
import { parseUri } from "../../sip/uri.js";
import { canonical } from "../../util/addresses.js";
import { textOf, type JsonObject } from "../../util/json.js";
import type { Call } from "../model.js";
import { readContacts } from "../parameters/contacts.js";
import { limitedAttempts } from "./destinations.js";

const MOST_CONTACTS = 16;

/** Two attempts with the same key would send the same INVITE (RFC 3261 §8.1.3.4 forbids that). */
export const attemptKey = (call: CallParams): string =>
  JSON.stringify([call.nap, call.called, call.ported_number, call.npdi, call.nap_proxy_ip]);

export class Redirections {
  private readonly list: JsonObject[];
  /** For each contact, the index of the one that led to it. */
  private readonly sources: (number | "nil")[] = ["nil"];
  private readonly origins = new Map<CallParams, number>();

  constructor(
    private readonly call: Call,
    private readonly original: CallParams,
    private readonly params: JsonObject = {},
  ) {
    this.list = [
      { called_number: original.called, sip_uri: original.request_uri, is_number_ported: false, priority: 1000 },
    ];
  }

  /** The attempts for the contacts of `response`, which answered the outgoing call `redirected`. They inherit its limit of `seconds`. */
  async follow(
    response: Message,
    redirected: CallParams,
    dialled: readonly CallParams[],
    seconds: number | undefined,
  ): Promise<Attempt[]> {
    const contacts = readContacts(response).slice(0, MOST_CONTACTS - this.list.length);
    const first = this.list.length;
    this.list.push(...contacts);
    this.sources.push(...contacts.map(() => this.origins.get(redirected) ?? 0));
    const seen = new Set(dialled.map(attemptKey));
    const attempts: Attempt[] = [];
    for (const [offset, contact] of contacts.entries()) {
      for (const attempt of await this.route(contact, first + offset, redirected.nap, seconds)) {
        const key = attempt.application ?? attemptKey(attempt.call);
        if (!seen.has(key)) attempts.push(attempt);
        seen.add(key);
        this.origins.set(attempt.call, first + offset);
      }
    }
    return attempts;
  }

  private async route(
    contact: JsonObject,
    index: number,
    nap: string,
    seconds: number | undefined,
  ): Promise<Attempt[]> {
    const { call, original } = this;
    const { ported_number, ported_number_context, npdi, spid, sip_uri: request_uri } = contact;
    const parameters = {
      ...original,
      called: textOf(contact.called_number) || original.called,
      ported_number,
      ported_number_context,
      npdi,
      spid,
      request_uri,
      request_uri_user: textOf(contact.called_number) || original.request_uri_user,
    };
    const contacts = { list: this.list, index, source_indexes: this.sources.join(","), redirecting_nap: nap };
    const decision = await call.core.route(call, parameters, { ...this.params, contacts });
    const attempts = limitedAttempts(decision, original.nap, seconds);
    const uri = parseUri(textOf(request_uri));
    const isNamed = (attempt: Attempt) =>
      call.core.configuration.naps
        .get(attempt.call.nap)
        ?.state.health.addresses.some(({ address, serverName, port }) => {
          return uri && [address, serverName].includes(canonical(uri.host)) && (uri.port ?? port) === port;
        });
    // The NAP that the contact names goes first.
    return attempts.toSorted((a, b) => Number(isNamed(b) ?? false) - Number(isNamed(a) ?? false));
  }
}
