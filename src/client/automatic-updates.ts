import type { UpdateStatus } from "../../schemas/automatic-update.js";
import { parseOwn } from "../util/json.js";
import type { HttpReply } from "./http.js";
import { queryOf } from "./query.js";

interface Requester {
  request(method: string, path: string): Promise<HttpReply>;
}

/** As `client.automaticUpdates`. `system` is the node of a cluster that is to answer. */
export class AutomaticUpdates {
  constructor(private readonly client: Requester) {}

  status(name: string, system?: string): Promise<UpdateStatus> {
    return this.ask("GET", name, `status${queryOf({ system })}`);
  }

  /** Fetches it now. `force` takes a version that shrank, was rolled back, or overwrites someone's change. */
  run(
    name: string,
    options: { force?: boolean; system?: string } = {},
  ): Promise<{ message: string; changed: boolean; revision?: number }> {
    return this.ask("POST", name, `run${queryOf(options)}`);
  }

  private async ask<T>(method: string, name: string, action: string): Promise<T> {
    const reply = await this.client.request(method, `/automatic_updates/${encodeURIComponent(name)}/${action}`);
    return parseOwn<T>(reply.body.toString());
  }
}
