/** What a registry knows of a number. Millions of numbers share few entries, so its tables hold each as one text. */
export interface Entry {
  /** In digits. */
  readonly rn: string;
  readonly spid: string;
  readonly host: string;
  /** As name=value;name=value. */
  readonly metadata: string;
}

export const entryText = ({ rn, spid, host, metadata }: Entry): string => `${rn} ${spid} ${host} ${metadata}`;

export function entryOf(text: string): Entry {
  const [rn = "", spid = "", host = "", metadata = ""] = text.split(" ");
  return { rn, spid, host, metadata };
}

/** RFC 4694, and RFC 3261 §19.1.6 if there is a host. */
export function uriOf(digits: string, { rn, spid, host, metadata }: Entry): string {
  const subscriber = `+${digits}${rn && `;rn=+${rn}`}${spid && `;spid=${spid}`};npdi${metadata && `;${metadata}`}`;
  return host === "" ? `tel:${subscriber}` : `sip:${subscriber}@${host};user=phone`;
}
