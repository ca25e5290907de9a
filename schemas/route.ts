import type { FromSchema } from "json-schema-to-ts";
import { element, name, reference, text } from "./kit.js";

/** The outgoing "NAP" of a route to whoever registered the called number, or to what a DNS look-up found. */
export const REGISTERED_USERS = "Registered or DNS users";

const match = (number: string) =>
  text(
    `${number} number to match: empty for any, an exact number, /regex/ or plan:54324xx#. With @, it matches user@host.`,
    {
      format: "number-match",
    },
  );
const remap = (number: string) =>
  text(`Outgoing ${number}: empty keeps it, text replaces it, /regex/replacement/ rewrites it.`, {
    format: "number-remap",
  });

export const routeColumns = {
  priority: text(
    "Order among the routes that match: lower is tried first. Empty takes the outgoing NAP's priority, or else comes last.",
  ),
  weight: text("Share of calls among routes of one priority. Empty takes the outgoing NAP's, or else 1."),
  route_group: text("If the incoming NAP has route_groups, one of them must be in this comma-separated list."),
  private_address: match("Asserted"),
  remapped_private_address: remap("asserted number"),
  forward_sip_domain: text("true keeps the caller's From and To hosts. Needs the filter forward_sip_domain."),
  forward_sip_parameters: text("true keeps URI and header parameters. Needs the filter forward_sip_domain."),
};

export const routeSchema = element({
  name: name("Name of this route."),
  nap: reference("naps", "Incoming NAP to match. Empty matches any."),
  called: match("Called"),
  calling: match("Calling"),
  routeset_name: text("Match only calls that a digit map gives this label. Empty matches with or without one."),
  remapped_nap: reference("naps", `NAP that receives the call, or "${REGISTERED_USERS}".`, {
    "x-also": [REGISTERED_USERS],
  }),
  remapped_called: remap("called number"),
  remapped_calling: remap("calling number"),
  remapped_source_leg_profile: reference("profiles", "Profile of the incoming leg. Empty takes its NAP's."),
  remapped_destination_leg_profile: reference("profiles", "Profile of the outgoing leg. Empty takes its NAP's."),
  custom_attributes: {
    type: "object",
    default: {},
    description: "This route's value, as text, for each of the route columns.",
    properties: routeColumns,
    additionalProperties: text("Value of a column."),
    "x-columns": "route_columns",
  },
});
export type Route = Omit<FromSchema<typeof routeSchema>, "custom_attributes"> & {
  custom_attributes: Record<keyof typeof routeColumns, string> & Record<string, string>;
};

/** A route with every default, which is always the empty text. */
export const BLANK_ROUTE: Route = {
  name: "",
  nap: "",
  called: "",
  calling: "",
  routeset_name: "",
  remapped_nap: "",
  remapped_called: "",
  remapped_calling: "",
  remapped_source_leg_profile: "",
  remapped_destination_leg_profile: "",
  custom_attributes: {
    priority: "",
    weight: "",
    route_group: "",
    private_address: "",
    remapped_private_address: "",
    forward_sip_domain: "",
    forward_sip_parameters: "",
  },
};
