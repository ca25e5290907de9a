import { CsvTooLarge } from "../csv/records.js";
import { isBareHeader, readRouteRowsInSteps, repeatedName } from "../csv/routes.js";
import { CsvError, isOneLine, LOST_LINE_ENDS } from "../csv/table.js";
import { columnTypes, readColumn } from "../deploy/routing/compile.js";
import { childOf, elementAt, pathText, type Element, type Path } from "../tree/element.js";
import { Failure, summarize } from "../util/failure.js";
import { needHeap } from "../util/heap.js";
import { eachInSteps, type Steps } from "../util/steps.js";
import { ObjectBuilder } from "../util/wide-objects.js";
import type { Body } from "./body.js";

/** A route table as the body of a PUT. `nameRows` rethrows the PUT's failure with the row and column of each fault. */
export function* readRoutesCsv(
  text: string,
  root: Element,
  path: Path,
): Steps<Body & { nameRows: (error: unknown) => never }> {
  const declared = Array.from(childOf(elementAt(root, path.slice(0, -1)), "route_columns"), ([, column]) =>
    readColumn(column.values),
  );
  if (isOneLine(text) && text.trim() !== "" && !isBareHeader(text, columnTypes(declared)))
    throw new Failure(400, `The route table ${LOST_LINE_ENDS}`);
  try {
    const routes = new ObjectBuilder();
    const rows = new ObjectBuilder();
    yield* eachInSteps(yield* readRouteRowsInSteps(text, "name", columnTypes(declared)), (route) => {
      const { attributes, columns, row } = route;
      const name = attributes.name ?? "";
      if (!rows.add(name, row)) throw repeatedName(route, { row: Number(rows.get(name)) });
      // An empty cell removes a value, so that export and import leave a route as it was.
      const given = Object.entries(columns);
      needHeap(300 + given.length * 64);
      const cells = Object.fromEntries(given.map(([column, cell]) => [column, cell || null]));
      routes.add(name, { ...attributes, custom_attributes: cells });
    });
    const nameRows = (error: unknown): never => {
      if (!(error instanceof Failure) || error.status !== 422) throw error;
      const errors = error.errors.map((fault) => {
        const steps = fault.path.slice(pathText(path).length + 1).split("/");
        const row = rows.get(steps.slice(0, -1).join("/")) ?? rows.get(steps[0] ?? "");
        return typeof row !== "number"
          ? fault
          : { ...fault, message: `row ${row}, column ${steps.at(-1)}: ${fault.message}` };
      });
      throw new Failure(422, `Route import failed: ${summarize(errors)}`, errors);
    };
    return { value: routes.finish(), untyped: false, nameRows };
  } catch (error) {
    if (error instanceof CsvTooLarge) throw new Failure(413, `The route table is too large: ${error.message}`);
    throw error instanceof CsvError
      ? new Failure(400, `The body is not a readable route table: ${error.message}`)
      : error;
  }
}
