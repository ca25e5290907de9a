/** Routeset definitions: files of routes that all lead to one NAP. */
import { BLANK_ROUTE, routeSchema, type Route } from "../../../schemas/route.js";
import { visitRouteRows, type RouteRow } from "../../csv/routes.js";
import { CsvError, decodeCsv } from "../../csv/table.js";
import { joined } from "../../routing/route-blocks.js";
import type { Columns, RoutingNap } from "../../routing/types.js";
import type { Path } from "../../tree/element.js";
import { checkShape } from "../../tree/shape.js";
import type { MutableJson } from "../../util/json.js";
import { BoundedMap, byName, obtain } from "../../util/maps.js";
import type { Steps } from "../../util/steps.js";
import { quote } from "../../util/words.js";
import { FileCache, type Compilation, type StoredFile } from "../compilation.js";
import { FORMATS } from "../formats.js";

interface Rows {
  readonly routes: readonly Route[];
  /** The row of each route. */
  readonly rows: Int32Array;
}

export interface Definition extends Rows {
  readonly file: StoredFile;
}

const parsed = new FileCache<Rows>();
const MOST_SHARED_TEXTS = 2000;
const MOST_SHARED_CELLS = 50_000;

type Cells = Route["custom_attributes"];

/** Rows repeat most of their values. Each is kept, and checked, once. */
class RouteMaker {
  private readonly texts = new Map<string, BoundedMap<string, string>>();
  private readonly cells = new BoundedMap<string, Cells>(MOST_SHARED_CELLS);
  /** The values of this row that no earlier one has had. */
  private unchecked: MutableJson = {};

  constructor(private readonly nap: string) {}

  make({ row, attributes, columns }: RouteRow): Route {
    const { nap } = this;
    const { name, remapped_nap: target, routeset_name: label = "" } = attributes;
    if (target && target !== nap)
      throw new CsvError(row, `every route of this file leads to ${quote(nap)}`, "remapped_nap");
    const route: Route = {
      name: name || [nap, label].join(":"),
      nap: this.shared("nap", attributes),
      called: this.shared("called", attributes),
      calling: this.shared("calling", attributes),
      routeset_name: this.shared("routeset_name", attributes),
      remapped_nap: nap,
      remapped_called: this.shared("remapped_called", attributes),
      remapped_calling: this.shared("remapped_calling", attributes),
      remapped_source_leg_profile: this.shared("remapped_source_leg_profile", attributes),
      remapped_destination_leg_profile: this.shared("remapped_destination_leg_profile", attributes),
      custom_attributes: this.sharedCells(columns),
    };
    checkShape(routeSchema, this.unchecked, FORMATS, (_keys, message) => {
      throw new CsvError(row, message);
    });
    this.unchecked = {};
    return route;
  }

  private shared(attribute: string, attributes: Columns): string {
    const text = attributes[attribute];
    if (!text) return "";
    const known = obtain(this.texts, attribute, () => new BoundedMap<string, string>(MOST_SHARED_TEXTS));
    const earlier = known.get(text);
    if (earlier !== undefined) return earlier;
    this.unchecked[attribute] = text;
    known.set(text, text);
    return text;
  }

  /** Every row of a file has the same columns. */
  private sharedCells(columns: Columns): Cells {
    return obtain(this.cells, JSON.stringify(Object.values(columns)), () => {
      this.unchecked.custom_attributes = columns;
      return { ...BLANK_ROUTE.custom_attributes, ...columns };
    });
  }
}

function* readDefinition(text: string, nap: string, types: Columns): Steps<Rows> {
  const maker = new RouteMaker(nap);
  const routes: Route[] = [];
  const rows: number[] = [];
  if (text.trim() !== "")
    yield* visitRouteRows(text, "routeset_name", types, (row) => {
      routes.push(maker.make(row));
      rows.push(row.row);
    });
  return { routes, rows: new Int32Array(rows) };
}

export function compileDefinitions(
  compilation: Compilation,
  naps: readonly RoutingNap[],
  types: Columns,
): Definition[] {
  const files = byName(compilation.files("routesets_definitions"));
  return naps.flatMap(({ name, columns }) => {
    const file = files.get(columns.routesets_definition ?? "");
    if (!file) return [];
    const read = (content: Buffer) => readDefinition(decodeCsv(content), name, types);
    const rows = compilation.parseInSteps(file, parsed, read, JSON.stringify([name, types]));
    return rows ? [{ file, ...rows }] : [];
  });
}

type Source = { readonly path: Path; readonly row: number };

/** For each compilation, its definitions and the position in the plan of the first route of each. */
const placed = new WeakMap<Compilation, { readonly start: number; readonly definition: Definition }[]>();

/** The routes of a plan: the stored ones, and then those of each definition. */
export function withDefinitions(
  stored: readonly Route[],
  definitions: readonly Definition[],
  compilation: Compilation,
): readonly Route[] {
  let end = stored.length;
  const places = definitions.map((definition) => {
    const start = end;
    end += definition.routes.length;
    return { start, definition };
  });
  placed.set(compilation, places);
  return definitions.length === 0 ? stored : joined([stored, ...definitions.map(({ routes }) => routes)]);
}

/** For messages: the file and row of the route at a position of the plan. A stored route has none. */
export function sourceOf(position: number, compilation: Compilation): Source | undefined {
  const place = placed.get(compilation)?.findLast(({ start }) => start <= position);
  if (!place) return undefined;
  const { file, rows } = place.definition;
  return { path: [...file.path, "content"], row: rows[position - place.start] ?? 0 };
}
