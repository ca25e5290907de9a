import { choice, duration, element, group, integer, list, reference, text } from "./kit.js";
import { REGISTERED_USERS } from "./route.js";

const messagingRoute = element({
  method: choice("The request that this route takes. A NOTIFY within a subscription needs no route.", [
    "SUBSCRIBE",
    "NOTIFY",
    "MESSAGE",
  ]),
  event: text("Take only a SUBSCRIBE or NOTIFY of this event package, such as message-summary. Empty takes any.", {
    format: "token",
  }),
  called: text("Take only requests for this user, written as a route's called number. Empty takes any.", {
    format: "number-match",
  }),
  remapped_nap: reference("naps", `NAP that receives the request, or "${REGISTERED_USERS}".`, {
    "x-also": [REGISTERED_USERS],
    minLength: 1,
  }),
  remapped_called: text("Outgoing user: empty keeps it, text replaces it, /regex/replacement/ rewrites it.", {
    format: "number-remap",
  }),
});

export const napMessaging = group("SUBSCRIBE, NOTIFY and MESSAGE requests that this NAP sends outside a call.", {
  routes: list(
    "Where these requests are sent. The routes that match are tried in order. A method without a route gets 405.",
    messagingRoute,
    {
      maxItems: 100,
    },
  ),
  maximum_subscriptions: integer("Subscriptions that this NAP may hold at a time. More get 503.", 10_000, 1, 1_000_000),
  maximum_subscriptions_per_user: integer(
    "Subscriptions that one user at one address of this NAP may hold at a time. More get 503.",
    200,
    1,
    10_000,
  ),
  maximum_subscription_duration: duration(
    "A subscriber at this NAP is told to refresh within this long, whatever the notifier grants.",
    "1 hour",
    "1 minute",
    "7 days",
  ),
});
