import type { Plan } from "../../runtime/plan.js";
import { elementAt } from "../../tree/element.js";
import { textOf } from "../../util/json.js";
import type { Compilation } from "../compilation.js";

export function compileSyslog({ routing }: Plan, { configuration }: Compilation): Pick<Plan, "syslog"> {
  const settings = routing.settings.syslog;
  if (settings.server === "") return {};
  const pemOf = (name: string, key: string) => textOf(elementAt(configuration, ["certificates", name])?.values[key]);
  return {
    syslog: {
      settings,
      authorities: settings.trusted_certificates.map((name) => pemOf(name, "certificate")),
      certificate: pemOf(settings.certificate, "certificate"),
      key: pemOf(settings.certificate, "private_key"),
    },
  };
}
