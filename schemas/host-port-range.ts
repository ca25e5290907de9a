import type { FromSchema } from "json-schema-to-ts";
import { element, integer, name, text } from "./kit.js";

export const hostPortRangeSchema = element({
  name: name("Name of this range of ports for anchored audio."),
  address: text("Local address that audio ports are opened on. Empty takes that of the leg's SIP listener.", {
    format: "address",
  }),
  advertised_address: text("Address to put in SDP, if peers reach these ports through NAT.", { format: "address" }),
  min_port: integer("First UDP port of the range. Each leg takes an even port and the next.", 20_000, 1024, 65_534),
  max_port: integer("Last UDP port of the range.", 29_999, 1025, 65_535),
});
export type HostPortRange = FromSchema<typeof hostPortRangeSchema>;
