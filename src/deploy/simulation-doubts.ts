/** What a simulation or a route test would pass over, and so answer another question than was asked. */
import { ANSWER_KEYS } from "../../schemas/look-up-kinds.js";
import { simulationSchema, type Simulation } from "../../schemas/route-test.js";
import { configurationType } from "../../schemas/tree.js";
import { FIGURES, QUALITY_STATES } from "../routing/quality.js";
import { childOf, pathText, type Element, type Path } from "../tree/element.js";
import { Scope } from "../tree/references.js";
import type { Report } from "../tree/shape.js";
import { typeAt } from "../tree/values.js";
import { Faults, type Fault } from "../util/failure.js";
import { objectOf, textOf } from "../util/json.js";
import { didYouMean, quote } from "../util/words.js";

const QUALITY_FIGURES = [...FIGURES, "call_cnt"].map((figure) => `quality_${figure}`);
const QUALITY_KEYS = ["quality_state", "quality_problem", ...QUALITY_FIGURES];

/** A NAP may have any column, so only a key that resembles one of these is doubted. */
function doubtAboutQuality(key: string, value: string): string | undefined {
  const isState = QUALITY_STATES.some((state) => state === value);
  if (key === "quality_state") return isState ? undefined : `must be one of ${QUALITY_STATES.join(", ")}`;
  if (QUALITY_FIGURES.includes(key)) return /^\d+(\.\d+)?$/.test(value) ? undefined : "must be a plain number";
  if (QUALITY_KEYS.includes(key) || !/^quality(_|$)/.test(key)) return undefined;
  const hint = didYouMean(isState ? "quality_state" : key, QUALITY_KEYS);
  return hint ? `is no figure of quality${hint}` : undefined;
}

/** A script may read any key of `params`, so only one that resembles a look-up's is doubted. */
export function reportMistypedAnswers(
  { params, nap_list: naps }: Pick<Simulation, "params" | "nap_list">,
  report: Report,
): void {
  for (const [key, value] of naps.flatMap((nap) => Object.entries(objectOf(nap)))) {
    const doubt = doubtAboutQuality(key, textOf(value));
    if (doubt) report(["nap_list"], `${quote(key)} in nap_list ${doubt}`);
  }
  for (const key of Object.keys(objectOf(params))) {
    if (ANSWER_KEYS.includes(key)) continue;
    const typed = key.toLowerCase().replace(/^radius$/, "authorization");
    const meant = ANSWER_KEYS.find((known) => typed.length > 2 && (known.startsWith(typed) || typed.startsWith(known)));
    const hint = didYouMean(meant ?? key, ANSWER_KEYS);
    if (hint) report(["params", key], `${quote(`params.${key}`)} answers no look-up${hint}`);
  }
}

/** Routes are left out: there may be millions, and the explanation names those that a call passes over. */
const SETTINGS = ["gateways", "naps", "nap_columns_values"];

/** A simulation runs on a configuration that is not yet valid, so it says which of its files and rules are missing. */
export function doubtsAbout(simulation: Simulation, configuration: Element): Fault[] {
  const doubts = new Faults();
  const scope = new Scope(undefined, configuration);
  const report = (keys: Path, message: string) => doubts.add(pathText(keys), message);
  reportMistypedAnswers(simulation, report);
  scope.reportDangling(simulationSchema, objectOf(simulation), report);
  for (const collection of SETTINGS) {
    const { schema } = typeAt([collection], configurationType);
    for (const [name, { values }] of childOf(configuration, collection))
      scope.reportDangling(schema, values, (keys, message) =>
        report(["configurations", textOf(configuration.values.name), collection, name, ...keys], message),
      );
  }
  return doubts.list();
}
