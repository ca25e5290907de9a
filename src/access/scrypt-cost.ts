/** One of OWASP's equivalent settings for scrypt: 16 MiB of memory, five times over. */
export const COST = { N: 2 ** 14, r: 8, p: 5 };
