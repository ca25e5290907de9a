import type { Nap } from "../../../schemas/nap.js";
import { REGISTERED_USERS } from "../../../schemas/route.js";
import { hostsOf } from "../../runtime/naps.js";
import { isUsable, type Plan } from "../../runtime/plan.js";
import { didYouMean, quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";

/** The registered packages that phones use, and the common ones of vendors. */
const EVENTS = `message-summary dialog presence presence.winfo reg ua-profile conference kpml check-sync resync reboot
  as-feature-event call-info line-seize keep-alive`.split(/\s+/);

/** Why no request can go to `target`, if none can. */
function deadEnd(target: string, { naps, domains }: Plan): string | undefined {
  const phoneNaps = domains.flatMap(({ domain }) => (domain.enabled ? domain.naps : []));
  if (target === REGISTERED_USERS) return phoneNaps.length === 0 ? "no phone can register in any domain" : undefined;
  const nap = naps.find(({ name }) => name === target);
  if (!nap || !isUsable(nap)) return `${quote(target)} is disabled, or not a SIP NAP`;
  if (hostsOf(nap).length > 0 || phoneNaps.includes(target)) return undefined;
  return `${quote(target)} has no address, and no phone can register from it`;
}

export function checkMessaging({ name, messaging }: Nap, plan: Plan, compilation: Compilation): void {
  for (const [index, { method, event, remapped_nap: target }] of messaging.routes.entries()) {
    const path = (attribute: string) => ["naps", name, "messaging", "routes", String(index), attribute];
    if (event !== "" && method === "MESSAGE") compilation.error(path("event"), "a MESSAGE has no event to match");
    else if (event !== "" && !EVENTS.includes(event.toLowerCase())) {
      const hint = didYouMean(event, EVENTS) || ". Message lamps use message-summary, and an empty event takes any";
      compilation.warn(path("event"), `${quote(event)} is not a well-known event package${hint}`);
    }
    const why = deadEnd(target, plan);
    if (why !== undefined) compilation.warn(path("remapped_nap"), `its ${method} route leads nowhere: ${why}`);
  }
}
