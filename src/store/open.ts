import type { Log } from "../util/log.js";
import { LocalStore } from "./local-store.js";
import { parseDatabaseUrl } from "./postgres/url.js";
import type { Store } from "./store.js";

/** Throws unless `url` can name a store. The message leaves the URL out, since it may hold a password. */
export function checkStoreUrl(url: string): string {
  parseDatabaseUrl(url);
  return url;
}

/** The store that `--store` names, or else the one in the data directory. */
export async function openStore(data: string, url: string | undefined, log: Log): Promise<Store> {
  if (!url) return LocalStore.open(data, log);
  const { PostgresStore } = await import("./postgres/postgres-store.js");
  return PostgresStore.open(checkStoreUrl(url), data, log);
}
