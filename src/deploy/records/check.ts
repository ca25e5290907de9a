import { compileTemplate } from "../../cdr/template.js";
import { checkTimeFormat } from "../../cdr/times.js";
import { UNMEASURED } from "../../cdr/variables.js";
import type { Plan } from "../../runtime/plan.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";

export function checkRecords({ routing, lookUps }: Plan, compilation: Compilation): void {
  const { cdr } = routing.settings;
  const checkTimes = (path: string[], pattern: string) => {
    if (pattern !== "") compilation.attempt([...path, "time_format"], () => checkTimeFormat(pattern), "time_format");
  };
  checkTimes([...GATEWAY, "cdr"], cdr.time_format);
  checkTimes(["radius_clients", "radius_client"], lookUps.radius.client.time_format);
  for (const key of ["start_template", "end_template"] as const) {
    const path = [...GATEWAY, "cdr", key];
    if (cdr[key] === "") continue;
    compilation.attempt(path, () => compileTemplate(cdr[key]), `cdr.${key}`);
    if (cdr.format !== "template") compilation.warn(path, `cdr.${key} has no effect with the format ${cdr.format}`);
    for (const name of UNMEASURED.filter((each) => cdr[key].includes(`@{${each}}`)))
      compilation.warn(path, `@{${name}} is always empty, since nothing measures it`);
  }
}
