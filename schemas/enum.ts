import type { FromSchema } from "json-schema-to-ts";
import {
  choice,
  duration,
  element,
  flag,
  group,
  integer,
  list,
  name,
  reference,
  references,
  text,
  texts,
} from "./kit.js";

export const dnsGroupSchema = element({
  name: name("Name of this group."),
  servers: texts("host-port", "DNS servers, as address or address:port, in the order that they are tried.", {
    maxItems: 8,
  }),
  timeout: duration("How long a server has to answer one query.", "1 second", "10 milliseconds", "30 seconds"),
  attempts: integer("Times that each server is asked before a query counts as timed out.", 2, 1, 5),
  cache_for: duration("An answer is kept for its TTL, but no longer than this.", "1 hour", "0 seconds", "7 days"),
});
export type DnsGroup = FromSchema<typeof dnsGroupSchema>;

const domain = (description: string) => text(description, { format: "host", default: "e164.arpa", minLength: 1 });

export const enumSettings = group("ENUM look-ups, by the filter enum_called_remap or by a script.", {
  dns_group: reference("dns_groups", "The group of DNS servers that ENUM queries are sent to."),
  domain: domain("The DNS zone to search: what follows the number's reversed digits in a query."),
  services: texts("line", "Enumservices to use, as type or type:subtype. Other records are passed over.", {
    default: ["sip", "pstn", "voice", "tel"],
    maxItems: 32,
  }),
  dns_query: flag("Resolve each SIP URI down to addresses, ports, transports and NAPs."),
  add_dynamic_routes: flag('Turn a route to "Registered or DNS users" into one for each address. Needs dns_query.'),
  trust_npdi: flag(
    "Skip the look-up when an INVITE says that one was made (npdi), and route by the routing number (rn) that it brings.",
  ),
  on_not_found: choice("For a number without a usable record: leave it as it is, or refuse with 404.", [
    "continue",
    "refuse",
  ]),
  on_failure: choice("On a server failure or a timeout: leave the number as it is, or refuse with 503.", [
    "continue",
    "refuse",
  ]),
});

/** In order of precedence. */
export const LIST_TYPES = ["white_list", "authoritative", "portability", "number_block"] as const;

export const numberRegistrySchema = element({
  name: name("Name of this registry."),
  enabled: flag("A disabled registry answers nothing.", true),
  domain: domain("The DNS zone that it answers for."),
  dns_address: text("Local address for DNS queries.", { format: "address", default: "127.0.0.1", minLength: 1 }),
  dns_port: integer("Port for DNS queries, over UDP and TCP. 0 answers none.", 0, 0, 65_535),
  ttl: duration("How long a client may keep a DNS answer.", "5 minutes", "0 seconds", "7 days"),
  sip_transport_servers: references(
    "sip_stacks/*/sip_transport_servers",
    "Transport servers on which every INVITE is a query, answered with 302 or 404. They take no calls.",
  ),
  clients: texts("cidr", "Addresses and CIDR ranges that may query this registry. Others are refused.", {
    default: ["127.0.0.0/8", "::1"],
  }),
  lists: list(
    "The files of numbers that it answers from. Of those that a client may see and that have the number, the one whose type comes first answers.",
    element({
      file: reference(
        "file_dbs/*/custom_files",
        "A CSV file with the column number, and any of spid (service provider), rn (routing number), host and metadata.",
      ),
      type: choice(
        "The kind of list. When several have a number, white_list wins, then authoritative, portability and number_block.",
        LIST_TYPES,
        { default: "portability" },
      ),
      clients: texts("cidr", "Makes the list private to these clients. Empty is all of the registry's."),
    }),
    { maxItems: 100 },
  ),
  require_spid: flag("Make validation refuse a number that has no service provider id (spid)."),
  client_policies: list(
    "Policies that change or limit the answers to some clients. The first that has a client's address applies.",
    element({
      name: text(
        "The name under which the registry's status counts these clients' queries. Empty counts them by address.",
      ),
      clients: texts(
        "cidr",
        "Addresses and CIDR ranges of the clients that it applies to. Empty is all of the registry's clients.",
      ),
      spid_map: list(
        "Service provider ids (SPIDs) and operating company numbers (OCNs) that these clients know by another SPID.",
        element({
          from: texts("token", "The SPIDs or OCNs to replace, as the registry's files have them."),
          to: text("The SPID that the answer has in their place.", { format: "token", minLength: 1 }),
        }),
      ),
      spids: texts("token", "Only numbers whose SPID, once mapped, is among these are found. Empty is all."),
      metadata: texts("token", "The names in a number's metadata that these clients are told.", { maxItems: 32 }),
    }),
  ),
  mailto: list(
    "Hosts for messages, which add a mailto URI to an answer. The first that fits applies.",
    element({
      spid: text("The SPID of the answer, once mapped.", { format: "token", minLength: 1 }),
      rn: text("Only for numbers with this routing number. Empty is any."),
      host: text("Host of the mailto URI.", { format: "host", minLength: 1, maxLength: 128 }),
      clients: texts("cidr", "Only for these clients. Empty is all of the registry's."),
    }),
  ),
  mailto_service: choice("The service field of the NAPTR records that hold a mailto URI.", [
    "E2U+mms:mailto",
    "E2U+mms:mailto+sms:mailto",
  ]),
});
export type NumberRegistry = FromSchema<typeof numberRegistrySchema>;

export const registryNumberSchema = element({
  name: name("One whole number, in digits. It takes the place of its row in the file, or is added."),
  file: reference(
    "file_dbs/*/custom_files",
    "The file of the list that it changes. It may be empty if there is only one.",
  ),
  spid: text("Id of the number's service provider."),
  rn: text("Its routing number, if it is ported."),
  host: text("With a host, the answer is a SIP URI at that host. Empty gives a tel URI."),
  metadata: text("Further facts that client_policies may let a client see, such as status=active;tariff=prepaid."),
  removed: flag("Take this number out of the list, even if the file has it."),
});
export type RegistryNumber = FromSchema<typeof registryNumberSchema>;
