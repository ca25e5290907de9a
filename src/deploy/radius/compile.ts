import {
  radiusClientSchema,
  radiusServerSchema,
  type RadiusClientSettings,
  type RadiusServerSettings,
} from "../../../schemas/radius.js";
import { readDictionary, type DictionaryFile } from "../../radius/dictionary-file.js";
import type { LookUpPlan } from "../../runtime/plan-look-ups.js";
import { typed } from "../../tree/shape.js";
import { defaultsOf } from "../../tree/values.js";
import { decodeText } from "../../util/encoding.js";
import { counted } from "../../util/words.js";
import { FileCache, type Compilation } from "../compilation.js";

const readClient = typed<RadiusClientSettings>(radiusClientSchema);
const readServer = typed<RadiusServerSettings>(radiusServerSchema);
const dictionaries = new FileCache<DictionaryFile>();

export function compileRadius(compilation: Compilation): Pick<LookUpPlan, "radius"> {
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
  return { radius: { client, servers: compilation.members(readServer, "radius_servers"), definitions } };
}
