/** Private keys in text that anyone may read, as when a whole .pem file is pasted for its certificate. */

// The labels of RFC 7468 §10 and §11, of OpenSSL's older forms, and of its text dump.
const PRIVATE_KEY = /(BEGIN|END)\s[A-Z0-9\s]{0,20}PRIVATE\sKEY|Private-Key:/i;
const CERTIFICATE = /-----BEGIN ((?:TRUSTED |X509 )?CERTIFICATE)-----[A-Za-z0-9+/=\s]*-----END \1-----/g;

export const holdsPrivateKey = (text: string): boolean => PRIVATE_KEY.test(text);

/** Keeping these is safer than cutting out a key, whose first or last line may be missing. */
export const certificatesIn = (text: string): string[] => text.match(CERTIFICATE) ?? [];
