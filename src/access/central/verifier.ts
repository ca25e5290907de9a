/** What a protocol does for a login server. */
import type { JsonObject } from "../../util/json.js";

export type Verdict =
  /** `levels` are the user's LDAP groups or RADIUS levels. */
  | { readonly kind: "accepted"; readonly name: string; readonly levels: readonly string[] }
  /** With a `name`, the user is this server's, and no other is asked. */
  | { readonly kind: "refused"; readonly reason: string; readonly name?: string };

export interface Verifier {
  /** Rejects if no server gives a verdict. `address` is the user's. */
  verify(name: string, password: string, address: string): Promise<Verdict>;
  /** The same without a password, if the protocol can. */
  find?(name: string): Promise<Verdict>;
  /** One form for all the ways to write a level. */
  canonical(level: string): string;
  /** Each with its `server`, and its `problem` if it failed when it was last asked. */
  status(): JsonObject[];
  close(): void;
}
