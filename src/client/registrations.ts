import type { PhoneRegistration, RegistrationFilter, RegistrationPage } from "../../schemas/registrations.js";
import { parseOwn } from "../util/json.js";
import type { HttpReply } from "./http.js";
import { queryOf } from "./query.js";
import type { Done } from "./types.js";

interface Requester {
  get<T>(path: string): Promise<T>;
  request(method: string, path: string): Promise<HttpReply>;
}

/** In a cluster, the node to ask. */
type AtSystem = { system?: string };

/** The phones that are registered, as `client.registrations`. */
export class Registrations {
  constructor(private readonly client: Requester) {}

  /** One page, by domain and user. */
  list(filter: RegistrationFilter & AtSystem & { limit?: number; cursor?: string } = {}): Promise<RegistrationPage> {
    return this.client.get(`/registrations${queryOf(filter)}`);
  }

  /** Every one that matches, page by page. */
  async *all(filter: RegistrationFilter & AtSystem = {}): AsyncGenerator<PhoneRegistration> {
    let cursor: string | undefined;
    do {
      const page = await this.list({ ...filter, limit: 1000, cursor });
      yield* page.registrations;
      cursor = page.next ?? undefined;
    } while (cursor !== undefined);
  }

  /** Takes a listed registration. Without `contact`, all of the user's are removed. */
  async remove(
    { user, domain, contact }: { user: string; domain: string; contact?: string },
    system?: string,
  ): Promise<Done & { removed: PhoneRegistration[] }> {
    const reply = await this.client.request("DELETE", `/registrations${queryOf({ user, domain, contact, system })}`);
    return parseOwn(reply.body.toString());
  }
}
