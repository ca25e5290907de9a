import {
  dnsGroupSchema,
  LIST_TYPES,
  numberRegistrySchema,
  type DnsGroup,
  type NumberRegistry,
} from "../../schemas/enum.js";
import {
  radiusClientSchema,
  radiusServerSchema,
  type RadiusClientSettings,
  type RadiusPlan,
  type RadiusServerSettings,
} from "../../schemas/radius.js";
import { decodeCsv } from "../csv/table.js";
import { readDictionary, type DictionaryFile } from "../radius/dictionary-file.js";
import type { PrefixTable } from "../routing/prefix-table.js";
import type { LookUpPlan, RegistryPlan } from "../runtime/plan-look-ups.js";
import { defaultsOf } from "../tree/values.js";
import { decodeText } from "../util/encoding.js";
import { counted } from "../util/words.js";
import { typed } from "../tree/shape.js";
import { FileCache, type Compilation } from "./compilation.js";
import { readRegistryFile } from "./registry-file.js";

const readDnsGroup = typed<DnsGroup>(dnsGroupSchema);
const readRegistry = typed<NumberRegistry>(numberRegistrySchema);
const readClient = typed<RadiusClientSettings>(radiusClientSchema);
const readServer = typed<RadiusServerSettings>(radiusServerSchema);

const registryFiles = new FileCache<PrefixTable>();
const dictionaries = new FileCache<DictionaryFile>();

function compileRegistry(registry: NumberRegistry, compilation: Compilation): RegistryPlan {
  const files = compilation.files("custom_files");
  const ranked = registry.lists.toSorted((a, b) => LIST_TYPES.indexOf(a.type) - LIST_TYPES.indexOf(b.type));
  const lists = ranked.flatMap(({ file: name, type, clients }) => {
    const file = files.find((each) => each.name === name);
    const hasBlocksOnly = type === "number_block";
    const read = (content: Buffer) => readRegistryFile(decodeCsv(content), hasBlocksOnly);
    const table = file && compilation.parse(file, registryFiles, read, String(hasBlocksOnly));
    if (file && table?.size === 0) compilation.warn([...file.path, "content"], "it has no numbers");
    return table ? [{ type, clients, table }] : [];
  });
  return { registry, lists };
}

function compileRadius(compilation: Compilation): RadiusPlan {
  const definitions = compilation.files("radius_dictionaries").flatMap((file) => {
    const read = compilation.parse(file, dictionaries, (content) =>
      readDictionary(decodeText(content, "windows-1252")),
    );
    if (read?.skipped.length) {
      const what = "$INCLUDE, a nested or internal attribute, or a VALUE of an attribute from another file";
      compilation.warn(
        [...file.path, "content"],
        `${counted(read.skipped.length, "line")} had no effect, from line ${read.skipped[0]}: ${what}`,
      );
    }
    return read?.definitions ?? [];
  });
  const [client = readClient(defaultsOf(radiusClientSchema))] = compilation.members(readClient, "radius_clients");
  return { client, servers: compilation.members(readServer, "radius_servers"), definitions };
}

export function compileLookUps(compilation: Compilation): LookUpPlan {
  const registries = compilation.members(readRegistry, "number_registries").filter((registry) => registry.enabled);
  return {
    dnsGroups: compilation.members(readDnsGroup, "dns_groups"),
    registries: registries.map((registry) => compileRegistry(registry, compilation)),
    radius: compileRadius(compilation),
  };
}
