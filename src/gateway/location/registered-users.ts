/** What a script is told of the phones that a call is from and to. */
import type { CallParams } from "../../routing/types.js";
import { fromWire, parameter } from "../../sip/syntax.js";
import { parseUri, unescapeUser } from "../../sip/uri.js";
import { canonical } from "../../util/addresses.js";
import { textOf, type JsonObject } from "../../util/json.js";
import type { Binding, Bindings } from "./bindings.js";

function describe({ contact, nap, source, expiresAt, q = 0 }: Binding, now: number): JsonObject {
  const uri = parseUri(contact);
  const isSecure = uri?.scheme === "sips";
  return {
    contact: `<${fromWire(contact)}>`,
    expires: String(Math.max(0, Math.ceil((expiresAt - now) / 1000))),
    host: uri?.host ?? "",
    name: unescapeUser(uri?.user ?? ""),
    nap_in: nap,
    port: String(uri?.port ?? (isSecure ? 5061 : 5060)),
    transport: isSecure ? "TLS" : (parameter(uri?.parameters ?? "", "transport") ?? "UDP").toUpperCase(),
    // Two decimals, and the third only if it counts.
    q_value: q.toFixed(3).replace(/0$/, ""),
    src_host: source.address,
    src_port: String(source.port),
    src_transport: source.listener.transport,
  };
}

/** `registered_user` and `calling_registered_user`, each only if there is one. `now` is on the monotonic clock. */
export function registeredUsers(call: CallParams, bindings: Bindings, now: number): JsonObject {
  if (bindings.size === 0 && !bindings.remote) return {};
  const userOf = (found: readonly Binding[]) => ({ contact_list: found.map((binding) => describe(binding, now)) });
  const called = bindings.find(parseUri(textOf(call.request_uri))?.user ?? "", call.called, textOf(call.called_host));
  const calling = bindings.of(canonical(textOf(call.calling_host)), call.calling);
  // Anyone can write a user's name in From.
  const isGenuine = calling.some(
    ({ source }) => source.address === call.sip_remote_addr && source.port === call.sip_remote_port,
  );
  return {
    ...(called.length > 0 && { registered_user: userOf(called) }),
    ...(isGenuine && { calling_registered_user: userOf(calling) }),
  };
}
