/** Cloning the status of thousands of NAPs would hold up both threads. So it crosses as JSON, made and read in steps. */
import { parseOwn } from "../util/json.js";
import type { Steps } from "../util/steps.js";
import type { NapStatus, RuntimeStatus } from "./runtime.js";

const NAPS_IN_A_PART = 64;

export type PackedStatus = Omit<RuntimeStatus, "naps"> & { readonly naps: readonly string[] };

export function* packStatus(status: RuntimeStatus, wanted?: readonly string[]): Steps<PackedStatus> {
  const all = [...status.naps].filter(([name]) => wanted?.includes(name) ?? true);
  const naps: string[] = [];
  for (let at = 0; at < all.length; at += NAPS_IN_A_PART) {
    if (at > 0) yield;
    naps.push(JSON.stringify(all.slice(at, at + NAPS_IN_A_PART)));
  }
  return { ...status, naps };
}

export function* unpackStatus(packed: PackedStatus): Steps<RuntimeStatus> {
  const naps = new Map<string, NapStatus>();
  for (const part of packed.naps) {
    if (naps.size > 0) yield;
    for (const [name, status] of parseOwn<[string, NapStatus][]>(part)) naps.set(name, status);
  }
  return { ...packed, naps };
}
