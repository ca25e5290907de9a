import { loadFilters } from "../routing/extensions.js";
import type { RuntimeFactory } from "../runtime/runtime.js";
import { systemNetwork } from "../sip/transport/network.js";
import { systemClock } from "../util/clock.js";
import { importExtended } from "../util/modules.js";
import { Gateway } from "./gateway.js";
import type { Behaviour } from "./model.js";

function isBehaviour(item: unknown): item is Behaviour {
  return (
    typeof item === "object" &&
    item !== null &&
    typeof Reflect.get(item, "name") === "string" &&
    typeof Reflect.get(item, "on") === "function"
  );
}

const createGateway: RuntimeFactory = async (context) =>
  new Gateway(context, {
    clock: systemClock,
    network: systemNetwork(systemClock),
    filters: await loadFilters(context.extensions),
    behaviours: await importExtended(context.extensions, "behaviours", isBehaviour),
  });

export default createGateway;
