/** What each node does for the cluster, beside its own calls. Only a server with --store loads this. */
import { createHmac } from "node:crypto";
import type { Services } from "../api/request.js";
import { RolloutRecovery } from "../api/rollout-recovery.js";
import type { Cluster } from "../cluster/cluster.js";
import { Exchange } from "../cluster/exchange.js";
import { OfferTables } from "../cluster/offer-tables.js";
import type { Plan } from "../runtime/plan.js";
import { childOf } from "../tree/element.js";
import { textOf } from "../util/json.js";
import { memoize } from "../util/maps.js";

const sharesAnything = memoize(
  ({ naps, domains }: Plan) =>
    naps.some((nap) => nap.call_rate_limiting.scope === "cluster") ||
    domains.some(({ domain }) => domain.enabled && domain.scope === "cluster"),
);

/** Returns what stops them. */
export function startNodeDuties(url: string, cluster: Cluster, services: Services): () => Promise<void> {
  const { system, store, host, deployer, clock, log } = services;
  const membership = () => {
    if (!sharesAnything(deployer.active.plan)) return undefined;
    const { root } = store.state;
    const secret = createHmac("sha256", textOf(root.values.key)).update("between nodes").digest("base64");
    return { secret, systems: Math.max(1, childOf(root, "systems").size) };
  };
  const recovery = new RolloutRecovery(services, cluster);
  const offers = new OfferTables(url, system);
  const exchange = new Exchange({
    offers,
    clock,
    log,
    membership,
    operate: (name, input) => host.operate(name, input),
  });
  return () => {
    recovery.stop();
    return exchange.stop();
  };
}
