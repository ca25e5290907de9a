import type { FromSchema } from "json-schema-to-ts";
import { choice, duration, element, flag, group, integer, name, reference, references, secret, text } from "./kit.js";

const expiry = (description: string, initial: string) => duration(description, initial, "1 second", "7 days");

export const registrationDomainSchema = element({
  name: name("Name of this registration domain."),
  enabled: flag("Set false to refuse registrations to this domain.", true),
  domain_name: text("Host that phones register to, such as sip.example.com.", { format: "host" }),
  unique_name: text("A Tmedia's own name for the domain.", { "x-inert": "domain_name identifies a domain" }),
  naps: references("naps", "NAPs that phones may register from."),
  registration_method: choice(
    "Who accepts a registration. Forwarding asks one of sip_registration_registrars. Local checks it here, against sip_registration_users.",
    ["Forwarding", "Local"],
  ),
  routing_method: choice("Where calls to a user go: where its REGISTER came from, or to its Contact.", [
    "Register Source",
    "Contact",
  ]),
  scope: choice("Which nodes of a cluster can call a phone: the one that it registered at, or all.", [
    "node",
    "cluster",
  ]),
  min_contact_expire: expiry("A phone that asks to register for less than this gets 423.", "30 seconds"),
  max_contact_expire: expiry("A longer registration is shortened to this.", "1 hour"),
  default_contact_expire: expiry("How long a registration lasts if the phone names no expiry.", "1 hour"),
  max_registered_users: integer(
    "Most users that may be registered in this domain. Further ones get 503.",
    100_000,
    1,
    1_000_000,
  ),
  forwarding_parameters: group("How registrations reach the registrar.", {
    forwarding_mode: choice(
      "The Contact that the registrar sees: our address with a made-up user (Contact Remapping), our address with the phone's user (Keep User), or the phone's own (Contact Passthrough).",
      ["Contact Remapping", "Keep User", "Contact Passthrough"],
    ),
    forward_after_switchover: flag("When another registrar takes over, forward each phone's next refresh.", true),
    override_received_user_agent: flag("Replace the phone's User-Agent with ours."),
    max_simultaneous_register_forward: integer(
      "Most registrations that may await the registrar's answer at a time.",
      10_000,
      1,
      100_000,
    ),
    max_pending_register_forward: integer(
      "Most registrations that may queue beyond max_simultaneous_register_forward. More get 503.",
      10_000,
      0,
      100_000,
    ),
    min_registrar_expire: expiry(
      "Least expiry asked of the registrar. Refreshes in between are answered here.",
      "1 hour",
    ),
    survive_outage: flag("While no registrar answers, keep renewing phones that one had accepted.", true),
  }),
  advanced_parameters: group("Settings that few domains need.", {
    contact_expire_grace_time: duration(
      "How long a user stays reachable past its expiry.",
      "1 minute",
      "0 seconds",
      "1 hour",
    ),
    strict_user_matching: flag("A call must name the user's domain as well as its number."),
    unsubscribe_on_unregister: flag("End a phone's subscriptions when its registration ends.", true),
    poll_registered_users_parameters: group("Polls that keep a phone's NAT binding open.", {
      poll_registered_users: flag("Send OPTIONS to each registered phone."),
      poll_registered_users_interval: duration("Time between polls of one phone.", "20 seconds", "1 second", "1 hour"),
      poll_registered_users_user_agent: text("Poll only phones whose User-Agent contains this. Empty is all."),
    }),
  }),
});
export type RegistrationDomain = FromSchema<typeof registrationDomainSchema>;

export const registrarSchema = element({
  name: name("Name of this registrar."),
  nap: reference("naps", "NAP that registrations are forwarded to."),
  priority: integer("The available registrar with the lowest number is used.", 0, 0, 1000),
});
export type Registrar = FromSchema<typeof registrarSchema>;

export const registrationUserSchema = element({
  name: name("User part of the address that the phone registers, and its digest user name, with or without @domain."),
  password: secret("The user's SIP password. With Forwarding, it is checked only while no registrar answers.", []),
});
export type RegistrationUser = FromSchema<typeof registrationUserSchema>;
