import { X509Certificate } from "node:crypto";

/** Each certificate in PEM text, still unparsed. */
export const pemBlocks = (text: string): string[] =>
  text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [];

/** Throws if one of them is damaged. */
export const certificatesIn = (text: string): X509Certificate[] =>
  pemBlocks(text).map((block) => new X509Certificate(block));

/** Milliseconds since 1970. */
export interface Validity {
  readonly notBefore: number;
  readonly notAfter: number;
}

/** The time in which all of them are valid. */
export function validityOf(certificates: readonly X509Certificate[]): Validity {
  return {
    notBefore: Math.max(...certificates.map(({ validFrom }) => Date.parse(validFrom))),
    notAfter: Math.min(...certificates.map(({ validTo }) => Date.parse(validTo))),
  };
}

export const isValidAt = ({ notBefore, notAfter }: Validity, time: number): boolean =>
  notBefore <= time && time <= notAfter;
