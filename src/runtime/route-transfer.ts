/** Gets a route table to another thread in small parts, and only the routes that it does not have. */
import { BLANK_ROUTE, type Route } from "../../schemas/route.js";
import { blocksOf, joined, type Block } from "../routing/route-blocks.js";
import { assign, parseOwn } from "../util/json.js";
import { BoundedMap, obtain } from "../util/maps.js";
import { inTurns, isStepOver, type Steps } from "../util/steps.js";

const ROUTES_PER_PART = 1000;
const NEW = -1;

type Cells = Route["custom_attributes"];

/** A text, or 0 for that of the route before. Most of a table is repeated, and so is shared at the other end too. */
type Field = string | 0;
/** In the order of `pack`. */
type Packed = readonly Field[];

const field = (value: string, before: string): Field => (value === before ? 0 : value);
const valueOf = (given: Field | undefined, before: string) => (typeof given === "string" ? given : before);

function filledCells(cells: Cells): string {
  const filled: Record<string, string> = {};
  for (const column in cells) if (cells[column]) assign(filled, column, cells[column]);
  return JSON.stringify(filled);
}

function pack(route: Route, before: Route): Packed {
  return [
    field(route.name, before.name),
    field(route.nap, before.nap),
    field(route.called, before.called),
    field(route.calling, before.calling),
    field(route.routeset_name, before.routeset_name),
    field(route.remapped_nap, before.remapped_nap),
    field(route.remapped_called, before.remapped_called),
    field(route.remapped_calling, before.remapped_calling),
    field(route.remapped_source_leg_profile, before.remapped_source_leg_profile),
    field(route.remapped_destination_leg_profile, before.remapped_destination_leg_profile),
    route.custom_attributes === before.custom_attributes ? 0 : filledCells(route.custom_attributes),
  ];
}

const knownCells = new BoundedMap<string, Cells>(10_000);
const readCells = (text: string): Cells => ({ ...BLANK_ROUTE.custom_attributes, ...parseOwn<object>(text) });

function unpack(packed: Packed, before: Route): Route {
  const cells = packed[10];
  return {
    name: valueOf(packed[0], before.name),
    nap: valueOf(packed[1], before.nap),
    called: valueOf(packed[2], before.called),
    calling: valueOf(packed[3], before.calling),
    routeset_name: valueOf(packed[4], before.routeset_name),
    remapped_nap: valueOf(packed[5], before.remapped_nap),
    remapped_called: valueOf(packed[6], before.remapped_called),
    remapped_calling: valueOf(packed[7], before.remapped_calling),
    remapped_source_leg_profile: valueOf(packed[8], before.remapped_source_leg_profile),
    remapped_destination_leg_profile: valueOf(packed[9], before.remapped_destination_leg_profile),
    custom_attributes: cells ? obtain(knownCells, cells, readCells) : before.custom_attributes,
  };
}

/** How to make one list of routes from another. */
class Recipe {
  /** Pairs of a position in the old list, or NEW, and a number of routes. */
  readonly spans: number[] = [];
  readonly fresh: Route[] = [];

  take(from: number, count: number): void {
    const last = this.spans.length - 2;
    const lastFrom = this.spans[last];
    const lastCount = this.spans[last + 1] ?? 0;
    const goesOn = lastFrom === NEW ? from === NEW : lastFrom !== undefined && from === lastFrom + lastCount;
    if (goesOn) this.spans[last + 1] = lastCount + count;
    else this.spans.push(from, count);
  }
}

/** Past this, finding the routes that have stayed would cost as much as sending them. */
const MOST_ROUTES_SOUGHT = 100_000;

function* recipeFor(routes: readonly Route[], old: readonly Route[]): Steps<Recipe> {
  const wanted = new Set(blocksOf(routes).map(({ block }) => block));
  const starts = new Map<Block, number>();
  const positions = new Map<Route, number>();
  for (const { start, block } of blocksOf(old)) {
    if (wanted.has(block)) starts.set(block, start);
    else if (positions.size < MOST_ROUTES_SOUGHT) {
      block.forEach((route, at) => positions.set(route, start + at));
      yield;
    }
  }
  const recipe = new Recipe();
  for (const { block } of blocksOf(routes)) {
    const start = starts.get(block);
    if (start !== undefined) {
      recipe.take(start, block.length);
      continue;
    }
    for (const route of block) {
      const position = positions.get(route) ?? NEW;
      recipe.take(position, 1);
      if (position === NEW) recipe.fresh.push(route);
    }
    if (isStepOver()) yield;
  }
  return recipe;
}

export class RouteSender {
  private sent: readonly Route[] = [];

  /** Resolves to what RouteReceiver.assemble needs. */
  async send(routes: readonly Route[], sendPart: (part: string) => Promise<void>): Promise<Int32Array> {
    const { spans, fresh } = await inTurns(recipeFor(routes, this.sent));
    let delivered = Promise.resolve();
    for (let at = 0; at < fresh.length; at += ROUTES_PER_PART) {
      const part = fresh.slice(at, at + ROUTES_PER_PART);
      // The next part is made while the other thread reads this one, but never sent before: calls get a turn between.
      const text = JSON.stringify(part.map((route, index) => pack(route, part[index - 1] ?? BLANK_ROUTE)));
      await delivered;
      delivered = sendPart(text);
    }
    await delivered;
    this.sent = routes;
    return Int32Array.from(spans);
  }
}

export class RouteReceiver {
  private previous: Route[] = [];
  private fresh: Route[] = [];

  receive(part: string): void {
    let route = BLANK_ROUTE;
    for (const packed of parseOwn<Packed[]>(part)) {
      route = unpack(packed, route);
      this.fresh.push(route);
    }
  }

  assemble(spans: Int32Array): Route[] {
    const { previous, fresh } = this;
    this.fresh = [];
    if (spans.length === 2 && spans[0] === 0 && spans[1] === previous.length) return previous;
    const pieces: Route[][] = [];
    let taken = 0;
    for (let at = 0; at < spans.length; at += 2) {
      const from = spans[at] ?? 0;
      const count = spans[at + 1] ?? 0;
      const piece = from === NEW ? fresh.slice(taken, taken + count) : previous.slice(from, from + count);
      if (piece.length < count) throw new Error("a route was lost between threads");
      if (from === NEW) taken += count;
      pieces.push(piece);
    }
    this.previous = joined(pieces);
    return this.previous;
  }
}
