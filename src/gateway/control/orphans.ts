/** Ends what only an application could drive, once that application has been away for too long. */
import { cause } from "../../routing/causes.js";
import { quote } from "../../util/words.js";
import { audioPath, legsJoinedTo, mixersWith } from "./joins.js";
import { ControlledLeg } from "./leg.js";
import type { AudioNode } from "./node.js";
import type { Registry } from "./registry.js";
import { WatchedLeg } from "./watched-leg.js";

export const ABANDONED = cause("temporary_failure");

const isAnswered = (node: AudioNode) => node instanceof ControlledLeg && node.state === "answered";

/** Whether it hears, or is heard by, another answered leg. */
function isTalking(leg: ControlledLeg): boolean {
  if (!isAnswered(leg)) return false;
  for (const way of ["send", "receive"] as const)
    for (const node of audioPath(leg, way)) if (isAnswered(node)) return true;
  return false;
}

const hasLegs = (mixer: AudioNode) => mixersWith(mixer).some((each) => legsJoinedTo(each).length > 0);

export function endOrphans(registry: Registry): void {
  const now = registry.core.clock.monotonic();
  const { orphanTimeout } = registry;
  const isOrphan = <Node extends AudioNode>(node: Node, isInUse: (node: Node) => boolean) => {
    const unread = registry.logOf(node.application).unreadMilliseconds;
    if (unread === 0 || node.isOver) return false;
    if (isInUse(node)) node.lastUsedAt = now;
    return Math.min(unread, now - node.lastUsedAt) >= orphanTimeout;
  };
  for (const leg of [...registry.legs.values()]) {
    if (!isOrphan(leg, isTalking)) continue;
    if (leg instanceof WatchedLeg) {
      leg.abandon();
      continue;
    }
    leg.call.log("warn", `The leg is ended: nobody reads the events of the application ${quote(leg.application)}`);
    leg.end(ABANDONED, "system");
  }
  for (const mixer of [...registry.mixers.values()]) if (isOrphan(mixer, hasLegs)) void mixer.delete();
}
