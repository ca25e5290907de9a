import type { FromSchema } from "json-schema-to-ts";
import { element, integer, list, name, reference, text, texts } from "./kit.js";

export const ownListeners = list(
  "Where this system listens, in place of what a configuration's transport servers say. It applies from the next activation.",
  element({
    transport_server: text("Name of the transport server.", { format: "name", minLength: 1 }),
    address: text("Local address. Empty keeps the configuration's.", { format: "address" }),
    port: integer("Local port. 0 keeps the configuration's.", 0, 0, 65535),
    advertised_address: text("Host or host:port for Via and Contact. Empty keeps the configuration's.", {
      format: "host-port",
    }),
  }),
);

export const systemSchema = element({
  name: name("Name of this system, as given by --system."),
  target_configuration: reference("/configurations", "Write a configuration's name here to activate it."),
  active_configuration: reference("/configurations", "The configuration that new calls use.", { readOnly: true }),
  listeners: ownListeners,
  allowed_addresses: texts("cidr", "Addresses and CIDR ranges that may use this system's API. Empty allows all."),
  trusted_proxies: texts("cidr", "Addresses and CIDR ranges whose X-Forwarded-For and X-Forwarded-Proto are believed."),
});
export type System = FromSchema<typeof systemSchema>;
