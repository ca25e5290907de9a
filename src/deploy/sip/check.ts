import { isIP } from "node:net";
import { createSecureContext } from "node:tls";
import type { ListenerPlan, Plan } from "../../runtime/plan.js";
import { compileRule } from "../../sip/rules/rules.js";
import { canonical, isWildcard, splitHostPort } from "../../util/addresses.js";
import { milliseconds } from "../../util/duration.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { checkLists } from "./check-lists.js";

function collide({ server: a }: ListenerPlan, { server: b }: ListenerPlan): boolean {
  if (a.port !== b.port || (a.transport === "UDP") !== (b.transport === "UDP")) return false;
  if (a.address.includes(":") !== b.address.includes(":")) return false;
  return canonical(a.address) === canonical(b.address) || isWildcard(a.address) || isWildcard(b.address);
}

function checkListener(listener: ListenerPlan, earlier: readonly ListenerPlan[], compilation: Compilation): void {
  const { server, stack, tls } = listener;
  const path = (attribute: string) => ["sip_stacks", stack.name, "sip_transport_servers", server.name, attribute];
  const rival = earlier.find((other) => collide(listener, other));
  if (rival) compilation.error(path("port"), `${quote(rival.server.name)} listens on the same address and port`);
  if (isWildcard(server.address) && server.advertised_address === "") {
    compilation.error(
      path("advertised_address"),
      `peers cannot reach ${server.address}; set advertised_address, or listen on one address`,
    );
  }
  if (server.transport !== "TLS") {
    if (server.tls_profile !== "")
      compilation.warn(path("tls_profile"), `tls_profile has no effect over ${server.transport}`);
  } else if (!tls?.key)
    compilation.error(path("tls_profile"), "TLS needs a tls_profile whose certificate has a private key");
  else
    compilation.attempt(
      path("tls_profile"),
      () => createSecureContext({ cert: tls.certificate, key: tls.key }),
      "its certificate cannot be used:",
    );
}

export function checkSip(plan: Plan, compilation: Compilation): void {
  for (const [index, listener] of plan.listeners.entries())
    checkListener(listener, plan.listeners.slice(0, index), compilation);
  for (const { name, rules } of plan.headerRules) {
    for (const [index, rule] of rules.entries()) {
      compilation.attempt(
        ["sip_header_manipulation_cfgs", name, "rules", String(index)],
        () => compileRule(rule),
        `rule ${index + 1}:`,
      );
    }
  }
  for (const { name, session_timer: timer } of plan.profiles) {
    if (milliseconds(timer.interval) < milliseconds(timer.minimum))
      compilation.error(["profiles", name, "session_timer"], "interval is below minimum");
  }
  for (const profile of plan.profiles) checkLists(profile, compilation);
  for (const range of plan.portRanges) {
    if (range.min_port >= range.max_port)
      compilation.error(["host_port_ranges", range.name, "max_port"], "max_port must be above min_port");
  }
  for (const server of plan.routing.settings.dns_servers) {
    if (isIP(splitHostPort(server).host) === 0)
      compilation.error(["gateways", "gateway", "dns_servers"], `${quote(server)} must be an address`);
  }
}
