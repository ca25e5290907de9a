import type { Application } from "../live/call-control.js";
import { loadFilters } from "../routing/extensions.js";
import type { RuntimeFactory } from "../runtime/runtime.js";
import { systemNetwork } from "../sip/transport/network.js";
import { systemClock } from "../util/clock.js";
import { importExtended } from "../util/modules.js";
import { Gateway } from "./gateway.js";
import type { Behaviour } from "./model.js";

/** A behaviour and an application each have a name, and take events. */
function takesEvents<Listener extends Behaviour | Application>(item: unknown): item is Listener {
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
    behaviours: await importExtended(context.extensions, "behaviours", takesEvents<Behaviour>),
    applications: await importExtended(context.extensions, "applications", takesEvents<Application>),
  });

export default createGateway;
