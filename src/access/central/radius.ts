/** Checks a password by an Access-Request (RFC 2865 §4.1). */
import type { LoginServer } from "../../../schemas/login-server.js";
import { radiusClientSchema, radiusServerSchema } from "../../../schemas/radius.js";
import type { RadiusClientSettings, RadiusServerSettings } from "../../../schemas/radius.js";
import { RadiusClient } from "../../radius/client.js";
import type { RadiusServer } from "../../radius/server.js";
import { typed } from "../../tree/shape.js";
import { complete } from "../../tree/values.js";
import { splitHostPort } from "../../util/addresses.js";
import type { Clock } from "../../util/clock.js";
import { textOf, type JsonObject } from "../../util/json.js";
import { silent } from "../../util/log.js";
import type { Verdict, Verifier } from "./verifier.js";

const readClient = typed<RadiusClientSettings>(radiusClientSchema);
const readServer = typed<RadiusServerSettings>(radiusServerSchema);

const LEVEL = "Login-Level";
/** A longer one would be cut, and its start alone would then let the user in (RFC 2865 §5.2). */
const LONGEST_PASSWORD = 128;

function problemOf({ failedAt, complaint }: RadiusServer): string | undefined {
  if (complaint !== undefined) return `its reply is discarded: ${complaint}`;
  // A server drops a request that is signed with another secret.
  return failedAt === undefined ? undefined : "no answer, or the secret is wrong";
}

export class RadiusVerifier implements Verifier {
  private readonly client: RadiusClient;

  constructor(settings: LoginServer["radius"], clock: Clock, system: string) {
    const { secret, require_message_authenticator, nas_identifier, timeout, attempts } = settings;
    const servers = settings.servers.map((name, priority) => {
      const { host: address, port = 0 } = splitHostPort(name);
      const given = { name, address, port, priority, secret, require_message_authenticator };
      return readServer(complete(radiusServerSchema, given));
    });
    const level = {
      name: LEVEL,
      vendor: settings.level_vendor,
      id: settings.level_attribute,
      type: settings.level_type,
    };
    const client = readClient(complete(radiusClientSchema, { nas_identifier, timeout, attempts }));
    this.client = new RadiusClient(clock, silent, system);
    this.client.configure({ client, servers, definitions: [level] });
  }

  async verify(name: string, password: string, address: string): Promise<Verdict> {
    if (Buffer.byteLength(password) > LONGEST_PASSWORD)
      return { kind: "refused", reason: `RADIUS takes passwords of at most ${LONGEST_PASSWORD} bytes` };
    const request = { "User-Name": name, "User-Password": password, "Calling-Station-Id": address };
    const reply = await this.client.authorize(request);
    if (reply.result === "accept") return { kind: "accepted", name, levels: [reply[LEVEL] ?? []].flat().map(textOf) };
    if (reply.result === "reject") return { kind: "refused", reason: "the server rejected the name or password" };
    // A client that cannot answer a challenge takes it for a reject (RFC 2865 §4.4).
    if (reply.result === "challenge")
      return { kind: "refused", reason: "the server sent a challenge, which is not supported" };
    throw new Error(
      this.status()
        .map(({ server, problem }) => `${textOf(server)}: ${textOf(problem) || "no answer"}`)
        .join("; "),
    );
  }

  canonical(level: string): string {
    return level;
  }

  status(): JsonObject[] {
    return this.client.servers.map((server) => ({ server: server.settings.name, problem: problemOf(server) }));
  }

  close(): void {
    this.client.close();
  }
}
