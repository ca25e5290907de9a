/** The gateway's RADIUS client, which authorization and accounting share so that their servers fail over together. */
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { spacedId } from "../../cdr/variables.js";
import { RadiusClient } from "../../radius/client.js";
import { localAddressTo } from "../../radius/local-address.js";
import { portOf } from "../../radius/server.js";
import type { RoutingRequest } from "../../routing/types.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import { codeOf, Failure } from "../../util/failure.js";
import { textOf, type JsonObject } from "../../util/json.js";
import { quote } from "../../util/words.js";
import { termsOf } from "../legs/accounts.js";
import type { Call, Core } from "../model.js";
import { QUIET_MILLISECONDS, type Report, type Service } from "../service.js";

async function checkLocal(address: string): Promise<void> {
  const socket = createSocket(address.includes(":") ? "udp6" : "udp4");
  try {
    await once(socket.bind(0, address), "listening");
  } catch (error) {
    throw new Error(`RADIUS requests cannot be sent from ${address}: ${codeOf(error)}`);
  } finally {
    socket.close();
  }
}

export class RadiusService implements Service {
  readonly client: RadiusClient;
  readonly lookUps = {
    authorization: (query: JsonObject, call: Call, request: RoutingRequest) => this.authorize(query, call, request),
  };
  readonly operations = { radius_server_state: (input: JsonObject) => this.setState(input) };

  constructor(private readonly core: Pick<Core, "clock" | "configuration" | "context">) {
    this.client = new RadiusClient(core.clock, core.context.log, core.context.system);
  }

  async prepare({ lookUps: { radius } }: Plan): Promise<PreparedPlan> {
    if (radius.client.source_address !== "") await checkLocal(radius.client.source_address);
    const localAddresses = new Map<string, string | undefined>();
    for (const server of radius.servers.filter(({ enabled }) => enabled))
      localAddresses.set(server.name, await localAddressTo(server.address, portOf(server)));
    return { commit: () => this.client.configure(radius, localAddresses), discard: () => undefined };
  }

  report({ elements, conditions }: Report): void {
    for (const { name } of this.core.configuration.plan.lookUps.radius.servers) {
      const subject = `radius_servers/${name}`;
      const server = this.client.servers.find(({ settings }) => settings.name === name);
      elements.set(subject, server?.status() ?? { state: "Disabled" });
      if (server?.failedAt === undefined || server.isInactive) continue;
      // Without polls, a spare server may never be asked again, and its alarm must not stay for good.
      if (!server.settings.use_polling && this.core.clock.monotonic() - server.failedAt > QUIET_MILLISECONDS) continue;
      const severity = this.client.isUp(server.settings.server_type) ? "minor" : "major";
      const message = server.complaint ? `Its reply was discarded: ${server.complaint}` : "It does not answer";
      conditions.push({ type: "server_down", severity, subject, message });
    }
  }

  stop(): void {
    this.client.close();
  }

  private setState({ name, isInactive }: JsonObject): null {
    const server = this.client.servers.find(({ settings }) => settings.name === name);
    if (!server) throw new Failure(409, `${quote(textOf(name))} is disabled`);
    if (isInactive === true && !this.client.hasSpareFor(server))
      throw new Failure(409, `No other ${server.settings.server_type} server is active to take its place`);
    server.isInactive = isInactive === true;
    return null;
  }

  private async authorize(query: JsonObject, call: Call, { params }: RoutingRequest): Promise<JsonObject> {
    // By these a server ties the call's accounting to its authorization.
    const conference = params.transfer ? textOf(call.notes.transfer_conference_id) : "";
    const ties = { "h323-conf-id": spacedId(conference || call.id), "call-id": call.legs[0]?.callId };
    // A script that answers a challenge edits the last answer, which still has its result.
    const asked = Object.fromEntries(
      Object.entries(query).filter(([name]) => name !== "result" && name !== "discard_reason"),
    );
    let distrust: string | undefined;
    const authorization = await this.client.authorize(
      { ...ties, ...asked },
      call.signal,
      (reason) => (distrust = reason),
    );
    if (authorization.result === "timeout")
      return { authorization: { ...authorization, ...(distrust && { discard_reason: distrust }) } };
    // Accounting hands it back (RFC 2865 §5.25). That of a redirection or a transfer is only for its own leg.
    if (authorization.result === "accept" && !params.contacts && !params.transfer)
      Object.assign(call.notes, termsOf(authorization));
    return { authorization };
  }
}
