/** One attribute's value, to and from its bytes (RFC 8044 §3). */
import { isIPv4, isIPv6 } from "node:net";
import type { Definition } from "../../schemas/radius.js";
import { canonical, ipv6Bytes } from "../util/addresses.js";

export type Scalar = string | number;

const SIZES = { byte: 1, short: 2, integer: 4, date: 4, signed: 4, integer64: 8, ipaddr: 4, ipv6addr: 16 };

/** Undefined if the value is not of the attribute's type. */
export function encodeValue({ type, values }: Definition, value: Scalar): Buffer | undefined {
  const text = String(value);
  if (type === "string") return Buffer.from(text);
  if (type === "octets") return /^0x([\da-f]{2})+$/i.test(text) ? Buffer.from(text.slice(2), "hex") : Buffer.from(text);
  if (type === "ipaddr") return isIPv4(text) ? Buffer.from(text.split(".").map(Number)) : undefined;
  if (type === "ipv6addr") return isIPv6(text) ? ipv6Bytes(text) : undefined;
  const number = Math.round(values?.get(text) ?? Number(value));
  const range = 256 ** SIZES[type];
  const least = type === "signed" ? -range / 2 : 0;
  if (!(number >= least && number < least + range)) return undefined;
  const bytes = Buffer.allocUnsafe(SIZES[type]);
  if (type === "integer64") bytes.writeBigUInt64BE(/^\d+$/.test(text) ? BigInt(text) : BigInt(number));
  else bytes.writeUIntBE(number < 0 ? number + range : number, 0, bytes.length);
  return bytes;
}

/** What has the wrong length for its type comes back in hex. */
export function decodeValue({ type, values }: Definition, bytes: Buffer): Scalar {
  if (type === "string") return bytes.toString().replace(/\0$/, "");
  if (type === "octets" || bytes.length !== SIZES[type]) return `0x${bytes.toString("hex")}`;
  if (type === "ipaddr") return bytes.join(".");
  if (type === "ipv6addr") return canonical(bytes.toString("hex").replace(/.{4}(?!$)/g, "$&:"));
  if (type === "integer64") return String(bytes.readBigUInt64BE());
  const number = type === "signed" ? bytes.readInt32BE() : bytes.readUIntBE(0, bytes.length);
  return [...(values ?? [])].find(([, named]) => named === number)?.[0] ?? number;
}
