import { compileTemplate } from "../../cdr/template.js";
import { UNMEASURED } from "../../cdr/variables.js";
import type { Plan } from "../../runtime/plan.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY } from "../gateway-element.js";

export function checkRecords({ routing }: Plan, compilation: Compilation): void {
  const { cdr } = routing.settings;
  for (const key of ["start_template", "end_template"] as const) {
    const path = [...GATEWAY, "cdr", key];
    if (cdr[key] === "") continue;
    compilation.attempt(path, () => compileTemplate(cdr[key]), `cdr.${key}`);
    if (cdr.format !== "template") compilation.warn(path, `cdr.${key} has no effect with the format ${cdr.format}`);
    for (const name of UNMEASURED.filter((each) => cdr[key].includes(`@{${each}}`)))
      compilation.warn(path, `@{${name}} is always empty, since nothing measures it`);
  }
}
