/** The credentials of signers, by URL. Calls that need the same one share a fetch. */
import type { X509Certificate } from "node:crypto";
import type { Eventually } from "../util/async.js";
import type { Clock } from "../util/clock.js";
import { messageOf } from "../util/failure.js";
import { BoundedMap } from "../util/maps.js";
import { shorten } from "../util/words.js";
import { credentialOf, type Credential } from "./credential.js";
import { BAD_IDENTITY_INFO, IdentityError } from "./passport.js";

const MOST_CREDENTIALS = 5000;
const MOST_FAILURES = 1000;
const MOST_FETCHES = 128;
/** So that one slow server cannot take them all. */
const MOST_FETCHES_PER_HOST = 16;
const FAILURE_MILLISECONDS = 30_000;
/** How long past its time a credential serves while its server cannot be reached. */
const STALE_MILLISECONDS = 86_400_000;

export type Fetched = Credential | IdentityError;

export interface CacheSettings {
  readonly authorities: readonly X509Certificate[];
  /** Milliseconds, both. */
  readonly timeout: number;
  readonly lifetime: number;
  readonly fetch: (url: URL, signal: AbortSignal) => Promise<Buffer>;
}

interface Fetch {
  readonly host: string;
  readonly aborter: AbortController;
  readonly result: Promise<Fetched>;
}

export const unavailable = (why: string): IdentityError =>
  new IdentityError(BAD_IDENTITY_INFO, `its certificate cannot be fetched: ${why}`);

export class CredentialCache {
  fetchCount = 0;
  private readonly credentials = new BoundedMap<string, { credential: Credential; until: number }>(MOST_CREDENTIALS);
  /** Apart, so that made-up URLs push out no credential. */
  private readonly failures = new BoundedMap<string, { error: IdentityError; until: number }>(MOST_FAILURES);
  private readonly fetches = new Map<string, Fetch>();

  constructor(
    private readonly clock: Clock,
    private readonly settings: CacheSettings,
  ) {}

  get size(): number {
    return this.credentials.size;
  }

  /** Never rejects. A credential that is due is renewed in the background. */
  get(url: string): Eventually<Fetched> {
    const now = this.clock.monotonic();
    const known = this.credentials.get(url);
    const isUsable = known && now < known.until + STALE_MILLISECONDS && this.clock.now() <= known.credential.notAfter;
    if (isUsable && now < known.until) return known.credential;

    const failure = this.failures.get(url);
    const fetched = failure && now < failure.until ? failure.error : this.fetch(url);
    return isUsable ? known.credential : fetched;
  }

  stop(): void {
    for (const { aborter } of this.fetches.values()) aborter.abort();
  }

  private fetch(text: string): Eventually<Fetched> {
    const running = this.fetches.get(text);
    if (running) return running.result;
    if (!URL.canParse(text)) return unavailable("its info parameter is not a URL");

    const url = new URL(text);
    const sameHost = [...this.fetches.values()].filter(({ host }) => host === url.hostname);
    if (this.fetches.size >= MOST_FETCHES || sameHost.length >= MOST_FETCHES_PER_HOST)
      return unavailable("too many fetches are under way");

    const aborter = new AbortController();
    const result = this.load(url, aborter).then((fetched) => this.keep(text, fetched));
    this.fetches.set(text, { host: url.hostname, aborter, result });
    this.fetchCount++;
    return result;
  }

  private async load(url: URL, aborter: AbortController): Promise<Fetched> {
    const { authorities, timeout, fetch } = this.settings;
    const timer = this.clock.after(timeout, () => aborter.abort());
    try {
      return credentialOf(await fetch(url, aborter.signal), authorities, this.clock.now());
    } catch (error) {
      if (error instanceof IdentityError) return error;
      return unavailable(aborter.signal.aborted ? "fetch_timeout has passed" : shorten(messageOf(error), 200));
    } finally {
      timer.cancel();
    }
  }

  private keep(url: string, fetched: Fetched): Fetched {
    const now = this.clock.monotonic();
    this.fetches.delete(url);
    if (fetched instanceof IdentityError) {
      this.failures.set(url, { error: fetched, until: now + FAILURE_MILLISECONDS });
      if (fetched.status !== BAD_IDENTITY_INFO) this.credentials.delete(url);
    } else {
      this.credentials.set(url, { credential: fetched, until: now + this.settings.lifetime });
    }
    return fetched;
  }
}
