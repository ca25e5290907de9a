import type { Plan } from "../../runtime/plan.js";
import type { Compilation } from "../compilation.js";
import { checkElements } from "./elements.js";
import { checkLookUps } from "./look-ups.js";
import { checkMedia } from "./media.js";
import { checkNaps } from "./naps.js";
import { checkRoutes } from "./routes.js";
import { checkRouting } from "./routing.js";
import { checkSip } from "./sip.js";

/** Errors stop an activation. Warnings are what an experienced operator would point out. */
export const CHECKS: readonly ((plan: Plan, compilation: Compilation) => void)[] = [
  checkElements,
  checkRoutes,
  checkRouting,
  checkNaps,
  checkSip,
  checkLookUps,
  checkMedia,
];
