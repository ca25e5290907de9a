/**
 * What is noted of single legs. The call's notes outlast a restart, and keep only its present legs, since transfers can
 * bring new ones without end. A leg that has ended keeps its own, for its last messages and its record.
 */
import { objectOf, type Json, type MutableJson } from "../../util/json.js";
import type { Leg } from "../model.js";

const NAMES = ["withheld", "leg_limits", "custom_cdr_values"] as const;
type Name = (typeof NAMES)[number];

const ofLegs = new WeakMap<Leg, MutableJson>();

export function setLegNote(leg: Leg, name: Name, value: Json): void {
  const { notes, legs } = leg.call;
  const present = Object.entries(objectOf(notes[name])).filter(([key]) => legs.some(({ id }) => String(id) === key));
  notes[name] = { ...Object.fromEntries(present), [leg.id]: value };
  ofLegs.set(leg, { ...ofLegs.get(leg), [name]: value });
}

export const legNote = (leg: Leg, name: Name): Json | undefined => leg.call.notes[name] && ofLegs.get(leg)?.[name];

/** For a leg that is back after a restart. */
export function restoreLegNotes(leg: Leg): void {
  ofLegs.set(leg, Object.fromEntries(NAMES.map((name) => [name, objectOf(leg.call.notes[name])[leg.id]])));
}
