/** Joins between legs and mixers. Each is kept at both of its ends. */
import { Failure } from "../../util/failure.js";
import { reachable } from "../../util/graph.js";
import { invalid } from "./input.js";
import type { AudioNode, JoinTerms } from "./node.js";

const MOST_JOINS_OF_A_LEG = 16;
/** Each mixer adds up every voice that reaches it. */
const MOST_MIXERS_TOGETHER = 16;
const MIRRORED = { both: "both", send: "receive", receive: "send" } as const;

export const legsJoinedTo = (node: AudioNode): AudioNode[] => [...node.joins.keys()].filter(({ isMixer }) => !isMixer);

/** A mixer, and those that joins between mixers lead to. */
export const mixersWith = (mixer: AudioNode): AudioNode[] => [
  mixer,
  ...reachable(mixer, (node) => [...node.joins.keys()].filter(({ isMixer }) => isMixer)),
];

/** The nodes that hear a leg, or those that it hears. Audio passes through mixers, and never through a leg. */
export function audioPath(leg: AudioNode, way: "send" | "receive"): Iterable<AudioNode> {
  return reachable<AudioNode>(leg, function* (node) {
    if (node !== leg && !node.isMixer) return;
    for (const [other, { direction }] of node.joins) if (direction !== MIRRORED[way]) yield other;
  });
}

export function checkJoin(one: AudioNode, other: AudioNode, terms: JoinTerms, mixerSize: number): void {
  if (one === other) throw new Failure(422, `The ${one.title} cannot be joined to itself`);
  if (terms.hang_up_together && (one.isMixer || other.isMixer)) throw invalid("hang_up_together", "is for two legs");
  if (one.application !== other.application)
    throw new Failure(409, `The ${one.title} and the ${other.title} belong to different applications`);
  if (one.joins.has(other)) return;
  if (one.isMixer && other.isMixer) {
    if (new Set([...mixersWith(one), ...mixersWith(other)]).size <= MOST_MIXERS_TOGETHER) return;
    throw new Failure(409, `At most ${MOST_MIXERS_TOGETHER} mixers can be joined together`);
  }
  for (const node of [one, other]) {
    if (node.isMixer && legsJoinedTo(node).length >= mixerSize)
      throw new Failure(409, `The ${node.title} has ${mixerSize} legs already, which is media.conference_size`);
    if (!node.isMixer && node.joins.size >= MOST_JOINS_OF_A_LEG)
      throw new Failure(409, `The ${node.title} has ${MOST_JOINS_OF_A_LEG} joins already`);
  }
}

/** Tells the media thread how the two are joined now. */
export function connectAudio(one: AudioNode, other: AudioNode): void {
  const direction = one.joins.get(other)?.direction;
  const sends = direction === "both" || direction === "send";
  const receives = direction === "both" || direction === "receive";
  one.tell((rpc) => rpc.call("joinNodes", { one: one.key, other: other.key, sends, receives }));
}

/** Replaces any join that the two have. */
export function join(one: AudioNode, other: AudioNode, terms: JoinTerms): void {
  one.joins.set(other, terms);
  other.joins.set(one, { ...terms, direction: MIRRORED[terms.direction] });
  connectAudio(one, other);
  one.save();
  other.save();
  one.announceJoin("joined", other, terms);
}

export function unjoin(one: AudioNode, other: AudioNode): void {
  const terms = one.joins.get(other);
  if (!terms) return;
  one.joins.delete(other);
  other.joins.delete(one);
  connectAudio(one, other);
  one.save();
  other.save();
  one.announceJoin("unjoined", other, terms);
  one.afterUnjoin?.(other);
  other.afterUnjoin?.(one);
}

export function unjoinAll(node: AudioNode): void {
  for (const other of node.joins.keys()) unjoin(node, other);
}
