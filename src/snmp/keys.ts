/** One user's keys for one engine: signing (RFC 3414, RFC 7860) and encryption (RFC 3826). */
import { createCipheriv, createDecipheriv, createHash, createHmac } from "node:crypto";
import type { SnmpUser } from "../../schemas/gateway-snmp.js";

const HASHES = {
  MD5: { hash: "md5", digestBytes: 12 },
  SHA: { hash: "sha1", digestBytes: 12 },
  "SHA-224": { hash: "sha224", digestBytes: 16 },
  "SHA-256": { hash: "sha256", digestBytes: 24 },
  "SHA-384": { hash: "sha384", digestBytes: 32 },
  "SHA-512": { hash: "sha512", digestBytes: 48 },
};
const CIPHER_KEY_BYTES = { AES: 16, "AES-192": 24, "AES-256": 32, none: 0 };

/** RFC 3414 §2.6 and appendix A.2. */
export function localizedKey(hash: string, password: string, engineId: Buffer): Buffer {
  const key = createHash(hash)
    .update(Buffer.alloc(2 ** 20, password))
    .digest();
  return createHash(hash).update(key).update(engineId).update(key).digest();
}

export class UserKeys {
  readonly digestBytes: number;
  readonly hasPrivacy: boolean;
  private readonly hash: string;
  private readonly signingKey: Buffer;
  private readonly cipherKey: Buffer;

  constructor(user: SnmpUser, engineId: Buffer) {
    const { hash, digestBytes } = HASHES[user.authentication_protocol];
    this.hash = hash;
    this.digestBytes = digestBytes;
    this.hasPrivacy = user.privacy_protocol !== "none";
    this.signingKey = localizedKey(hash, user.authentication_password, engineId);
    const key = localizedKey(hash, user.privacy_password, engineId);
    // A key that is too short for AES-192 or AES-256 is extended by its own hash, as Net-SNMP does.
    const extended = Buffer.concat([key, createHash(hash).update(key).digest()]);
    this.cipherKey = extended.subarray(0, CIPHER_KEY_BYTES[user.privacy_protocol]);
  }

  /** `message` has zeros in the place of its digest. */
  digestOf(message: Buffer): Buffer {
    return createHmac(this.hash, this.signingKey).update(message).digest().subarray(0, this.digestBytes);
  }

  encrypt(plain: Buffer, vector: Buffer): Buffer {
    return createCipheriv(this.cipher, this.cipherKey, vector).update(plain);
  }

  decrypt(encrypted: Buffer, vector: Buffer): Buffer {
    return createDecipheriv(this.cipher, this.cipherKey, vector).update(encrypted);
  }

  private get cipher(): string {
    return `aes-${this.cipherKey.length * 8}-cfb`;
  }
}
