/** The tree that the element types form. A new collection is one schema and one line here. */
import { updateCollections } from "./automatic-update.js";
import { columnSchema, declarations } from "./column.js";
import { configurationSchema, vendorConfigurationKeys } from "./configuration.js";
import { type, type ElementType, type Site } from "./element-type.js";
import { fileDbSchema, fileSchema } from "./file.js";
import { gatewaySchema } from "./gateway.js";
import { h248StackSchema } from "./h248-stack.js";
import { headerRulesSchema } from "./header-rules.js";
import { hostPortRangeSchema } from "./host-port-range.js";
import { auditEntrySchema, deploymentSchema, installationSchema, logoutSchema, revisionSchema } from "./internal.js";
import { loginServerSchema } from "./login-server.js";
import { lookUpCollections, lookUpFiles } from "./look-ups.js";
import { mediaFiles } from "./media.js";
import { napColumns, napColumnsValuesSchema } from "./nap-columns-values.js";
import { napSchema } from "./nap.js";
import { numberRulesSchema } from "./number-rules.js";
import { profileSchema } from "./profile.js";
import { rateDeckFiles } from "./rate-deck.js";
import { registrarSchema, registrationDomainSchema, registrationUserSchema } from "./registration-domain.js";
import { routeRuleSchema } from "./route-rule.js";
import { routeTestSchema } from "./route-test.js";
import { routeColumns, routeSchema } from "./route.js";
import { sipStackSchema, transportServerSchema } from "./sip-stack.js";
import { systemSchema } from "./system.js";
import { certificateSchema, tlsProfileSchema } from "./tls.js";
import { tokenSchema } from "./token.js";
import { builtInGroups, userGroupSchema } from "./user-group.js";
import { userSchema } from "./user.js";

export type { ElementType, Site };

const files = {
  routesets_digitmaps: type("Digit map", fileSchema("CSV with called, calling and routeset_name."), "file_db"),
  routesets_definitions: type(
    "Routeset definition",
    fileSchema("CSV with routeset_name, then route attributes."),
    "file_db",
  ),
  custom_files: type(
    "Custom file",
    fileSchema("Text for a filter or script, such as a black and white list."),
    "file_db",
  ),
  ...rateDeckFiles,
  ...lookUpFiles,
  ...mediaFiles,
};

export const routeType = type("Route", routeSchema, "routes");

export const configurationType = type("Configuration", configurationSchema, "configurations", {
  ignoredWhileEmpty: vendorConfigurationKeys,
  children: {
    gateways: type("Gateway", gatewaySchema, "gateway", { fixedName: "gateway", seed: () => ({ gateway: {} }) }),
    profiles: type("Profile", profileSchema, "profiles", { seed: () => ({ default: {} }) }),
    sip_stacks: type("SIP stack", sipStackSchema, "sip", {
      children: { sip_transport_servers: type("Transport server", transportServerSchema, "sip") },
      seed: (site) => ({
        sip: { sip_transport_servers: { voip0_ts_5060: { address: site.sipHost, port: site.sipPort } } },
      }),
    }),
    host_port_ranges: type("Port range", hostPortRangeSchema, "ip_interfaces", {
      seed: () => ({ "Host.pr_voip0": {} }),
    }),
    certificates: type("Certificate", certificateSchema, "sip"),
    tls_profiles: type("TLS profile", tlsProfileSchema, "sip"),
    sip_header_manipulation_cfgs: type("Header rule set", headerRulesSchema, "sip"),
    naps: type("NAP", napSchema, "naps"),
    nap_columns: type("NAP column", columnSchema, "nap_columns", { seed: () => declarations(napColumns) }),
    nap_columns_values: type("NAP column values", napColumnsValuesSchema, "nap_columns", { follows: "naps" }),
    sip_registration_domains: type("Registration domain", registrationDomainSchema, "sip", {
      children: {
        sip_registration_registrars: type("Registrar", registrarSchema, "sip"),
        sip_registration_users: type("Registration user", registrationUserSchema, "sip"),
      },
    }),
    number_rules: type("Number rule set", numberRulesSchema, "routes"),
    route_columns: type("Route column", columnSchema, "routes", { seed: () => declarations(routeColumns) }),
    routes: routeType,
    route_tests: type("Route test", routeTestSchema, "routes"),
    route_rules: type("Route rule", routeRuleSchema, "routes"),
    routing_scripts: type("Routing script", fileSchema("Ruby source."), "routing_script", { optionalSuffix: ".rb" }),
    file_dbs: type("File database", fileDbSchema, "file_db", { children: files, seed: () => ({ File_DB: {} }) }),
    ...lookUpCollections,
    h248_stacks: type("H.248 stack", h248StackSchema, "h.248", { fixedName: "gateway_h248" }),
  },
});

export const rootType = type("Installation", installationSchema, "system", {
  children: {
    user_groups: type("User group", userGroupSchema, "users", {
      seed: () => builtInGroups,
      builtIn: Object.keys(builtInGroups),
    }),
    users: type("User", userSchema, "users"),
    tokens: type("Token", tokenSchema, "users", { madeBy: "a POST to /tokens" }),
    login_servers: type("Login server", loginServerSchema, "users"),
    configurations: configurationType,
    systems: type("System", systemSchema, "system", { madeBy: "starting a server with --system" }),
    ...updateCollections,
    deployments: type("Deployment", deploymentSchema, "system", {
      hidden: true,
      children: {
        revisions: type("Revision", revisionSchema, "system", { children: { configurations: configurationType } }),
      },
    }),
    audit_entries: type("Audit entry", auditEntrySchema, "logs", { hidden: true }),
    audit_controls: type("Audited control", auditEntrySchema, "logs", { hidden: true }),
    audit_visits: type("Audited visit", auditEntrySchema, "logs", { hidden: true }),
    logouts: type("Logout", logoutSchema, "users", { hidden: true }),
  },
});
