import { element, flag, name, prose, text } from "./kit.js";

export const configurationSchema = element({
  name: name("Name of this configuration."),
  notes: prose("Free text for your own use."),
  validation_status: text("Whether the configuration is valid: Successful or Failed. Validate it to see the faults.", {
    readOnly: true,
  }),
  unapplied_changes: flag("True if this configuration is active and was edited since.", false, { readOnly: true }),
});

/** Keys of the vendor's configurations that Trunkline has no use for. */
export const vendorConfigurationKeys = `privilege_level sig_memory_schemes web_profile applications date_time_services
  dns_services firewalls hardware_units host_ip_interfaces host_virtual_ports hosts http_services icmp_services
  internal_nats lawful_interceptions nat_traversals np1_groups sip_emergency_cfgs snmp_services ssh_services
  telephony_services user_tone_definition_profiles`.split(/\s+/);
