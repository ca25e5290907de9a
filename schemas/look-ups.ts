/** What ENUM, LDAP, number registries and RADIUS add to the tree. */
import { type } from "./element-type.js";
import { dnsGroupSchema, enumSettings, numberRegistrySchema, registryNumberSchema } from "./enum.js";
import { fileSchema } from "./file.js";
import { ldapSettings } from "./ldap.js";
import { authorizationSettings, radiusClientSchema, radiusServerSchema } from "./radius.js";

export const lookUpCollections = {
  dns_groups: type("DNS group", dnsGroupSchema, "gateway"),
  number_registries: type("Number registry", numberRegistrySchema, "gateway", {
    children: { registry_numbers: type("Registry number", registryNumberSchema, "gateway") },
  }),
  radius_clients: type("RADIUS client", radiusClientSchema, "radius", { fixedName: "radius_client" }),
  radius_servers: type("RADIUS server", radiusServerSchema, "radius"),
};

export const lookUpFiles = {
  radius_dictionaries: type(
    "RADIUS dictionary",
    fileSchema("Further RADIUS attributes, in the format of FreeRADIUS 3."),
    "file_db",
  ),
};

export const lookUpSettings = { enum: enumSettings, ldap: ldapSettings, authorization: authorizationSettings };
