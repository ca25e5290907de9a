import { useEffect, useRef } from "preact/hooks";
import { rootType } from "../../schemas/tree.js";
import type { Section } from "../../schemas/user-group.js";
import { url, type Path } from "./api.js";
import { label } from "./format.js";
import { link, type Place } from "./location.js";
import { useSession } from "./session.js";
import { childrenOf, FILES } from "./editing/schema.js";

type Item = readonly [text: string, path: Path, needs?: Section];

function groupsOf(configuration: string): Record<string, Item[]> {
  const within = (...path: string[]) => ["configurations", configuration, ...path];
  return {
    Operate: [
      ["Overview", [], "status"],
      ["Calls", ["calls"], "call_trace"],
      ["History", ["history"], "report"],
      ["Reports", ["reports"], "report"],
      ["Phones", ["phones"], "sip"],
      ["Refusals", ["refusals"], "call_trace"],
      ["Alarms", ["alarms"], "status"],
    ],
    Configure: [
      ["NAPs", within("naps"), "naps"],
      ["Routes", within("routes"), "routes"],
      ["Rate decks", within(...FILES, "rate_decks"), "file_db"],
      ["Lists", within(...FILES, "custom_files"), "file_db"],
      ["Digit maps", within(...FILES, "routesets_digitmaps"), "file_db"],
      ["Routing scripts", within("routing_scripts"), "routing_script"],
      ["Gateway", within("gateways", "gateway"), "gateway"],
      ["All settings", within(), "configurations"],
    ],
    Deploy: [
      ["Simulator", ["simulator"], "routes"],
      ["Review and activate", ["review"], "configurations"],
      ["Revisions", ["revisions"], "system"],
    ],
    Administer: [
      ...childrenOf(rootType).map(([key, type]): Item => [label(key), [key], type.section]),
      ["Audit log", ["audit"], "logs"],
      ["API reference", ["reference"]],
    ],
  };
}

export function Navigation({ place, alarms }: { place: Place; alarms: number }) {
  const { configuration, mayRead } = useSession();
  const groups = Object.entries(groupsOf(configuration))
    .map(([title, items]) => ({ title, items: items.filter(([, , needs]) => !needs || mayRead(needs)) }))
    .filter(({ items }) => items.length > 0);
  const [current] = groups
    .flatMap(({ items }) => items)
    .filter(([, path]) => `${url(place.path)}/`.startsWith(`${url(path)}/`))
    .sort((a, b) => b[1].length - a[1].length);
  const nav = useRef<HTMLElement>(null);
  // On a phone the menu is one line, most of which is out of sight.
  useEffect(
    () => nav.current?.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest", inline: "center" }),
    [current?.[0]],
  );
  return (
    <nav ref={nav} class="side" aria-label="Main">
      <a class="brand" href="#/">
        <img src="/portal/icon.svg" alt="" />
        Trunkline
      </a>
      {groups.map(({ title, items }) => (
        <div>
          <h2>{title}</h2>
          {items.map((item) => (
            <a href={link(item[1])} aria-current={item === current ? "page" : undefined}>
              {item[0]}
              {item[0] === "Alarms" && alarms > 0 && <span class="count">{alarms}</span>}
            </a>
          ))}
        </div>
      ))}
    </nav>
  );
}
