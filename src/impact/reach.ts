/** The routes that no call can reach. */
import { trialsOf, type Explorer } from "./explorer.js";

/** Their names. Empty unless it is proved. */
export async function unreachedRoutes(explorer: Explorer): Promise<string[]> {
  const { all } = explorer.observer.space;
  const routing = explorer.sides.map((side) => side.plan.routing);
  const unreached = new Set(routing.flatMap(({ routes }) => routes));
  await explorer.within(async () => {
    for (const { name, isUsable } of routing.flatMap(({ naps }) => naps)) {
      if (!isUsable || ![...unreached].some(({ nap }) => nap === "" || nap === name)) continue;
      await explorer.explore({
        nap: name,
        focus: { called: all, calling: all },
        splits: () => [],
        visit(_called, cells) {
          for (const { attempts } of cells.flatMap(trialsOf).flatMap(({ routed }) => routed))
            for (const { route } of attempts) unreached.delete(route);
          return unreached.size === 0;
        },
      });
    }
  });
  return explorer.doubts.list().length > 0 ? [] : Array.from(unreached, ({ name }) => name);
}
