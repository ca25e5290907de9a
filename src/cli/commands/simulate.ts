import { simulationSchema, type Simulation } from "../../../schemas/route-test.js";
import { pathOf, type DeckRate, type SimulationResult } from "../../client/index.js";
import { readDocument, SourceError } from "../../documents/document.js";
import { Failure } from "../../util/failure.js";
import { isObject, listOf, objectOf, parseOwn, textOf, type JsonObject } from "../../util/json.js";
import { commaList, didYouMean, quote } from "../../util/words.js";
import { connectToSystem } from "../connect.js";
import type { SystemFlags } from "../flags.js";
import type { Line, Terminal } from "../terminal.js";

export interface SimulateFlags extends SystemFlags {
  readonly source?: string;
  readonly extension?: string[];
  readonly nap?: string;
  readonly called?: string;
  readonly calling?: string;
  readonly time?: string;
  readonly seed?: number;
  readonly down?: string[];
  readonly input?: string;
}

interface Question {
  readonly value: JsonObject;
  readonly untyped: boolean;
}

const defined = (object: JsonObject) =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));

function questionOf({ input, nap, called, calling, time, seed, down = [] }: SimulateFlags): Question {
  if (input === undefined && called === undefined) throw new Error("Describe the call with --called, or with -i FILE");
  const { value: given, isYaml } = input === undefined ? { value: {}, isYaml: false } : readDocument(input);
  if (!isObject(given)) throw new Error(`${input} must have keys such as call_params`);
  const value = {
    ...given,
    ...defined({ time, seed }),
    call_params: { ...objectOf(objectOf(given).call_params), ...defined({ nap, called, calling }) },
    nap_list: [...down.map((name) => ({ name, availability_percent: 0 })), ...listOf(objectOf(given).nap_list)],
  };
  return { value, untyped: isYaml };
}

/** A misspelt NAP would give the answer for a network where nothing is down. */
function checkDown({ down = [] }: SimulateFlags, naps: readonly string[]): void {
  const unknown = down.find((name) => !naps.includes(name));
  if (unknown !== undefined) throw new Error(`--down ${quote(unknown)} is not in naps${didYouMean(unknown, naps)}`);
}

async function bySource(location: string, question: Question, flags: SimulateFlags): Promise<SimulationResult> {
  const [{ loadOffline }, { inputOf }] = await Promise.all([import("../offline.js"), import("../../api/body.js")]);
  const { source, configuration, blobs, validator } = await loadOffline(location, true, flags.extension);
  checkDown(flags, configuration.children.naps?.names() ?? []);
  const simulation = inputOf<Simulation>(simulationSchema)(question);
  const result = await validator.simulate(configuration, blobs, simulation).catch((error: unknown) => {
    const isOfSource = error instanceof Failure && error.errors.some(({ path }) => path.startsWith("/configurations/"));
    throw isOfSource ? new SourceError(error.errors.map((fault) => source.locate(fault))) : error;
  });
  return parseOwn(JSON.stringify(result));
}

async function byServer(
  given: string | undefined,
  question: Question,
  flags: SimulateFlags,
): Promise<SimulationResult> {
  const { client, system: named } = await connectToSystem(flags);
  const [system = named] = commaList(named);
  const name = given ?? textOf((await client.get(pathOf("systems", system))).active_configuration);
  if (flags.down) checkDown(flags, Object.keys(await client.get(pathOf("configurations", name, "naps"))));
  return client.post(`${pathOf("configurations", name, "simulate")}?untyped=${question.untyped}`, question.value);
}

const rateText = ({ rate, prefix, deck }: DeckRate) => `${rate} a minute by ${prefix} in ${deck}`;

function describe({ reason, attempts, price, explanation, output, warnings = [] }: SimulationResult): Line[] {
  return [
    ...explanation.map((line): Line => ["dim", line]),
    ...output.map((line) => `script: ${line}`),
    ...warnings.map(({ message }): Line => ["yellow", `warning: ${message}`]),
    reason === "ok" ? ["green", "Routed:"] : ["red", `Refused: ${reason}`],
    ...attempts.map(({ route, nap, called, calling, cost, application, fork_group: group }, at) => {
      const source = `route ${route}${group === undefined ? "" : `, fork group ${group}`}`;
      return `  ${at + 1}. ${application === undefined ? nap : `application ${application}`}: ${called}${calling && ` from ${calling}`} (${source})${cost ? `, costing ${rateText(cost)}` : ""}`;
    }),
    ...(price ? [`Price: ${rateText(price)}`] : []),
  ];
}

export async function simulate(terminal: Terminal, name: string | undefined, flags: SimulateFlags): Promise<void> {
  const { source } = flags;
  if (source !== undefined && name !== undefined) throw new Error("Give a configuration's name or --source, not both");
  const question = questionOf(flags);
  const result = await terminal.during("Routing", () =>
    source === undefined ? byServer(name, question, flags) : bySource(source, question, flags),
  );
  terminal.result(flags, result, describe(result));
}
