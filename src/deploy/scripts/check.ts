/** Look-ups that a Ruby script asks for, and the settings that they need. */
import { dnsGroupFor } from "../../runtime/plan-look-ups.js";
import { mentions } from "../../routing/ruby/sources.js";
import type { Plan } from "../../runtime/plan.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";

const ASKS_ENUM = /\benum_query_required\b|\bbefore_filter\b.*\benum_called_remap\b/;
const ALLOWED_URLS = [...GATEWAY, "http_query", "allowed_urls"];

export function checkScripts({ routing: { ruby, settings }, lookUps }: Plan, compilation: Compilation): void {
  const groups = lookUps.dnsGroups.map(({ name }) => name);
  if (dnsGroupFor(settings, groups) === "" && mentions(ruby, ASKS_ENUM)) {
    const remedy = groups.length === 0 ? "add one to dns_groups" : "set enum.dns_group to one of dns_groups";
    compilation.error(
      [...GATEWAY, "enum", "dns_group"],
      `the script asks ENUM, but has no DNS group to ask: ${remedy}`,
    );
  }

  const { allowed_urls: urls } = settings.http_query;
  if (urls.length === 0 && mentions(ruby, /\bhttp_query_required\b/))
    compilation.error(ALLOWED_URLS, "the script asks an HTTP service, but http_query.allowed_urls is empty");
  if (urls.length > 0 && !ruby) compilation.warn(ALLOWED_URLS, "http_query has no effect without a Ruby script");
  for (const url of urls.filter((each) => /[?#*]/.test(each))) {
    const start = quote(url.replace(/([?#*]).*/, "$1"));
    compilation.error(ALLOWED_URLS, `${start} cannot have a query or a wildcard: a URL allows all that is below it`);
  }
}
