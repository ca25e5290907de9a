/** The attributes that a directory has. A server takes an unknown one for one that no entry has, and says nothing. */
import { didYouMean, quote } from "../util/words.js";
import type { LdapConnection } from "./connection.js";

export class DirectorySchema {
  /** From each name in lower case to the first name of its attribute, under which entries give it. */
  private readonly names = new Map<string, string>();

  /** Asks for the root entry, and for the schema only if it is not known yet (RFC 4512 §4.4). */
  async read(connection: LdapConnection): Promise<void> {
    const [dn] = await connection.read("", "subschemaSubentry");
    if (dn === undefined || this.names.size > 0) return;
    for (const type of await connection.read(dn, "attributeTypes")) {
      const names = /\bNAME ('[^']*'|\([^)]*\))/.exec(type)?.[1]?.match(/[\w-]+/g) ?? [];
      for (const name of names) this.names.set(name.toLowerCase(), names[0] ?? name);
    }
  }

  /** Nothing, too, while the schema is not known. */
  objectionTo(attribute: string): string | undefined {
    const first = this.names.get(attribute.toLowerCase());
    if (this.names.size === 0 || first?.toLowerCase() === attribute.toLowerCase()) return undefined;
    if (first !== undefined) return `The directory calls ${quote(attribute)} ${quote(first)}: use that name`;
    return `The directory has no attribute ${quote(attribute)}${didYouMean(attribute, this.names.values())}`;
  }
}
