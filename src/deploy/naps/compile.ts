import { napSchema, type Nap } from "../../../schemas/nap.js";
import type { Plan } from "../../runtime/plan.js";
import { typed } from "../../tree/shape.js";
import type { Compilation } from "../compilation.js";

const readNap = typed<Nap>(napSchema);

export function compileNaps(compilation: Compilation): Pick<Plan, "naps"> {
  return { naps: compilation.members(readNap, "naps") };
}
