/** Any collection as a table. The server searches, sorts and pages, so its size does not matter here. */
import { routeType, type ElementType } from "../../../schemas/tree.js";
import type { JsonObject } from "../../util/json.js";
import { bodyOf, get, membersOf, request, url } from "../api.js";
import { useLoad } from "../hooks.js";
import { link, type Place } from "../location.js";
import { useSession } from "../session.js";
import { Card, Loaded, Page } from "../ui/layout.js";
import { NapState, useNapHealth } from "../ui/nap-state.js";
import { offsetOf, PAGE_SIZE, Pager, Search, Table, type Column } from "../ui/table.js";
import { attributesOf, columnsOf, inOrder, type Member } from "./columns.js";
import { RouteImport } from "./route-import.js";
import { nounOf, titleOf, trailTo } from "./schema.js";

/** A number may be pasted as people write it. */
const numberOf = ({ query }: Place) => query.called?.replace(/[\s()]|(?<=\d)[-.](?=\d)/g, "") ?? "";

const selectionOf = (place: Place) => ({ filter: place.query.filter, called: numberOf(place), sort: place.query.sort });

async function loadPage(place: Place, type: ElementType) {
  const { path } = place;
  const hasColumns = attributesOf(path, type).length > 0;
  // Expanding members would also bring their files and all that is below them.
  const isFlat = Object.keys(type.children).length === 0;
  const parameters = {
    ...selectionOf(place),
    recursive: hasColumns && isFlat ? "yes" : "",
    limit: PAGE_SIZE,
    offset: offsetOf(place),
  };
  const response = await request("GET", url(path, parameters));
  const listed = membersOf(await bodyOf<Record<string, JsonObject>>(response));
  const members =
    hasColumns && !isFlat
      ? await Promise.all(listed.map(async ([name]): Promise<Member> => [name, await get([...path, name])]))
      : listed;
  return {
    members: inOrder(members, place.query.sort),
    total: Number(response.headers.get("X-Total-Count")),
    etag: response.headers.get("ETag") ?? "",
  };
}

function NumberNote({ place }: { place: Place }) {
  const called = numberOf(place);
  if (called === "") return null;
  return (
    <div class="notice info">
      A call to {called} would now try these routes, from some NAP and some caller. The Simulator shows the order and
      the reasons, and the routes of routeset definitions too.
      <a class="button" href={link(["simulator"], { configuration: place.path[1], called })}>
        Simulate
      </a>
    </div>
  );
}

export function CollectionPage({ place, type }: { place: Place; type: ElementType }) {
  const { path, query } = place;
  const mayWrite = useSession().mayWrite(type.section);
  const page = useLoad(() => loadPage(place, type), [query.filter, query.called, query.sort, query.page]);
  const health = useNapHealth(path.at(-1) === "naps" ? path[1] : undefined);
  const isRoutes = type === routeType;
  const isComplete = type.fixedName !== undefined && page.value?.total !== 0;
  // Systems make themselves, by starting.
  const canCreate = mayWrite && !type.follows && !isComplete && (type.madeBy?.includes("POST") ?? true);
  const columns = (members: readonly Member[]): Column<Member>[] => [
    ["Name", ([name]) => <a href={link([...path, name])}>{name}</a>, undefined, "name"],
    ...(health ? [["State", ([name]: Member) => <NapState nap={health.get(name)} />] as const] : []),
    ...columnsOf(path, type, members, query.sort),
  ];
  const actions = (
    <>
      {isRoutes && (
        <a class="button" href={url(path, { ...selectionOf(place), format: "csv" })} download="routes.csv">
          Export CSV
        </a>
      )}
      {isRoutes && mayWrite && <RouteImport path={path} etag={page.value?.etag ?? ""} reload={page.reload} />}
      {canCreate && (
        <a class="button primary" href={link([...path, "new"])}>
          New {nounOf(type)}
        </a>
      )}
    </>
  );
  const searches = (
    <div class="row searches">
      <Search place={place} name="filter" label="Search" />
      {isRoutes && <Search place={place} name="called" label="Dialled number" />}
    </div>
  );
  const empty = query.filter || query.called ? "Nothing fits this search." : `There is no ${nounOf(type)} here yet.`;
  return (
    <Page title={titleOf(path.at(-1) ?? "")} trail={trailTo(path)} actions={actions}>
      <NumberNote place={place} />
      <Card aside={searches}>
        <Loaded from={page}>
          {({ members, total }) =>
            !page.failure && (
              // The members of the last search must not pass for those of one that was refused.
              <>
                <Table rows={members} columns={columns(members)} empty={empty} sort={query.sort} />
                <Pager place={place} shown={members.length} total={total} />
              </>
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}
