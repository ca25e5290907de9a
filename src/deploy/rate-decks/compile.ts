import { rateDeckSchema, type RateDeckSettings } from "../../../schemas/rate-deck.js";
import { decodeCsv } from "../../csv/table.js";
import { currencyOf } from "../../rating/amounts.js";
import type { RateDeck } from "../../rating/deck.js";
import { readDeckInSteps, type ReadDeck } from "../../rating/read.js";
import { compileRemap } from "../../routing/numbers.js";
import type { NapDecks, RoutingPlan } from "../../routing/types.js";
import { elementAt } from "../../tree/element.js";
import { typed } from "../../tree/shape.js";
import { obtain } from "../../util/maps.js";
import { quote } from "../../util/words.js";
import { FileCache, type Compilation, type StoredFile } from "../compilation.js";
import { compileNaps } from "../naps/compile.js";

const readSettings = typed<RateDeckSettings>(rateDeckSchema);
const parsed = new FileCache<ReadDeck>();

/** Parses a deck, unless one with the same content and settings has been. Its faults go to the compilation. */
export function loadDeck(compilation: Compilation, file: StoredFile): ReadDeck | undefined {
  const settings = readSettings(elementAt(compilation.configuration, file.path)?.values ?? {});
  const { prefix_remap: remap, currency } = settings;
  if (remap !== "" && !remap.startsWith("/")) {
    const message = `prefix_remap ${quote(remap)} would replace every prefix; write it as /^00// or /^/1/`;
    return void compilation.error([...file.path, "prefix_remap"], message);
  }
  if (currency !== "" && !currencyOf(currency))
    return void compilation.error([...file.path, "currency"], `currency ${quote(currency)} is not a code such as USD`);
  const options = { ...settings, remap: remap === "" ? undefined : compileRemap(remap) };
  const variant = JSON.stringify({ ...settings, name: "" });
  return compilation.parseInSteps(file, parsed, (content) => readDeckInSteps(decodeCsv(content), options), variant);
}

export function compileRateDecks(compilation: Compilation): Pick<RoutingPlan, "decks"> {
  const files = compilation.files("rate_decks");
  const loaded = new Map<string, { deck?: RateDeck }>();
  function load(name: string): { deck?: RateDeck } {
    const file = files.find((each) => each.name === name);
    const table = file && loadDeck(compilation, file)?.table;
    return { deck: table && { ...table, name } };
  }
  const decks = new Map<string, NapDecks>();
  for (const { name, rates } of compileNaps(compilation).naps) {
    const cost = obtain(loaded, rates.cost, load).deck;
    const price = obtain(loaded, rates.price, load).deck;
    if (cost ?? price) decks.set(name, { cost, price });
  }
  return decks.size > 0 ? { decks } : {};
}
