import { isIP } from "node:net";
import type { Plan } from "../../runtime/plan.js";
import { milliseconds } from "../../util/duration.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY, placeOfFilter } from "../gateway-element.js";

function checkServers({ lookUps: { radius } }: Plan, compilation: Compilation): void {
  const source = radius.client.source_address;
  for (const server of radius.servers.filter(({ enabled }) => enabled)) {
    const at = (key: string) => ["radius_servers", server.name, key];
    for (const key of ["address", "secret"] as const)
      if (server[key] === "") compilation.error(at(key), `it needs its ${key}`);
    if (source !== "" && server.address !== "" && isIP(source) !== isIP(server.address))
      compilation.error(at("address"), `it cannot be reached from the client's source_address, ${source}`);
    if (radius.servers.find(({ name }) => name === server.associated_server)?.server_type === server.server_type)
      compilation.error(at("associated_server"), "an associated server has to be of the other server_type");
    if (!server.require_message_authenticator && server.server_type === "Authorization")
      compilation.warn(
        at("require_message_authenticator"),
        "without Message-Authenticator, its replies can be forged by anyone on the path",
      );
  }
}

function checkUse(plan: Plan, compilation: Compilation): void {
  const { client, servers } = plan.lookUps.radius;
  const { settings, ruby } = plan.routing;
  const accounts = settings.cdr.mode !== "text" && settings.cdr.mode !== "off";
  const authorizes = placeOfFilter(plan, "radius_authorization") >= 0;
  const [accounting, authorization] = ["Accounting", "Authorization"].map((type) =>
    servers.find((server) => server.enabled && server.server_type === type),
  );
  if (accounts && !accounting)
    compilation.error(
      [...GATEWAY, "cdr", "mode"],
      `cdr.mode ${settings.cdr.mode} needs an Accounting server in radius_servers`,
    );
  if (accounting && !accounts)
    compilation.warn(
      ["radius_servers", accounting.name],
      `it gets no new records while cdr.mode is ${settings.cdr.mode}`,
    );
  // Only a warning, so that a configuration can be simulated before its servers exist.
  if (authorizes && !authorization)
    compilation.warn(
      [...GATEWAY, "filters"],
      "radius_authorization has no Authorization server in radius_servers, so every request times out",
    );
  if (authorization && !authorizes && !ruby)
    compilation.warn(["radius_servers", authorization.name], "it is not asked without the filter radius_authorization");
  const interim = milliseconds(client.interim_interval);
  const interimPath = ["radius_clients", "radius_client", "interim_interval"];
  if (interim > 0 && interim < 1000)
    compilation.error(interimPath, "interim_interval has to be 0, or at least 1 second");
  else if (interim > 0 && interim < 60_000)
    compilation.warn(interimPath, "RFC 2869 asks for an interim_interval of at least a minute");
}

export function checkRadius(plan: Plan, compilation: Compilation): void {
  checkServers(plan, compilation);
  checkUse(plan, compilation);
}
