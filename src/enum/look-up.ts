/** The terminal NAPTR records of an ENUM name (RFC 6116 §5.2). */
import type { NaptrData } from "dns-packet";
import { isFailure, type DnsResult, type Resolution, type Resolve } from "./resolver.js";
import { plainName } from "./wire.js";

/** A longer chain of non-terminal records counts as a loop (RFC 6116 §5.2.1). */
const MOST_REFERRALS = 5;
const MOST_RECORDS = 32;

export function naptrsOf({ records }: Resolution): NaptrData[] {
  return records
    .flatMap((record) => (record.type === "NAPTR" ? [record.data] : []))
    .sort((a, b) => a.order - b.order || a.preference - b.preference);
}

/** Takes E2U+sip, the compound E2U+voice:tel+sms:tel, and the older sip+E2U. */
function offers({ services }: NaptrData, wanted: readonly string[]): boolean {
  const offered = services.toLowerCase().split("+");
  const fits = (service: string, want: string) => service === want || service.startsWith(`${want}:`);
  const bare = wanted.map((want) => want.toLowerCase().replace(/^e2u\+/, ""));
  return offered.includes("e2u") && offered.some((service) => bare.some((want) => fits(service, want)));
}

/** Best first. Those that a non-terminal record leads to take its place, with its order and preference. */
export async function lookUpEnum(
  resolve: Resolve,
  fqdn: string,
  services: readonly string[],
): Promise<{ result: DnsResult; records: NaptrData[] }> {
  const seen = new Set<string>();
  let failure: DnsResult | undefined;
  const collect = async (name: string): Promise<NaptrData[]> => {
    if (seen.has(name) || seen.size > MOST_REFERRALS) return [];
    seen.add(name);
    const resolution = await resolve(name, "NAPTR");
    // That one name does not exist says nothing of another, which could not be asked for.
    if (isFailure(resolution.result)) failure = resolution.result;
    else if (resolution.result === "nxdomain") failure ??= "nxdomain";
    const found: NaptrData[] = [];
    for (const record of naptrsOf(resolution)) {
      const { flags, order, preference, replacement } = record;
      if (flags.toLowerCase() === "u" && offers(record, services)) found.push(record);
      if (flags !== "" || replacement === ".") continue;
      for (const referred of await collect(plainName(replacement))) found.push({ ...referred, order, preference });
    }
    return found;
  };
  const records = (await collect(plainName(fqdn))).slice(0, MOST_RECORDS);
  return { result: records.length > 0 ? "ok" : (failure ?? "ok"), records };
}
