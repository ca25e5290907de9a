/** Any collection as a table. The server searches and pages, so its size does not matter here. */
import { routeType, type ElementType } from "../../../schemas/tree.js";
import { Failure } from "../../util/failure.js";
import { objectOf, own, type Json, type JsonObject } from "../../util/json.js";
import { bodyOf, get, membersOf, request, send, url, type Path } from "../api.js";
import { brief, label } from "../format.js";
import { useLoad } from "../hooks.js";
import { link, type Place } from "../location.js";
import { useSession } from "../session.js";
import { Ask } from "../ui/dialog.js";
import { Card, Loaded, Page } from "../ui/layout.js";
import { offsetOf, PAGE_SIZE, Pager, Search, Table, type Column } from "../ui/table.js";
import { nounOf, trailTo } from "./schema.js";

type Member = [name: string, values: JsonObject];

const MOST_COLUMNS = 5;
/** For collections whose first attributes are not the telling ones. */
const COLUMNS: Readonly<Record<string, readonly string[]>> = {
  naps: [
    "enabled",
    "sip_cfg.proxy_address",
    "sip_cfg.proxy_port",
    "sip_cfg.proxy_port_type",
    "sip_cfg.poll_remote_proxy",
    "default_profile",
  ],
  routes: [
    "nap",
    "called",
    "calling",
    "remapped_nap",
    "remapped_called",
    "remapped_calling",
    "custom_attributes.priority",
    "custom_attributes.weight",
  ],
};

function columnKeys(path: Path, { schema }: ElementType): readonly string[] {
  const plain = Object.entries(schema.properties).filter(
    ([key, { type, format, items, enum: values, "x-secret": secret }]) =>
      key !== "name" && !secret && type !== "object" && !items?.properties && (type !== "string" || format || values),
  );
  return own(COLUMNS, path.at(-1) ?? "") ?? plain.slice(0, MOST_COLUMNS).map(([key]) => key);
}

async function loadPage(place: Place, type: ElementType) {
  const { path, query } = place;
  const hasColumns = columnKeys(path, type).length > 0;
  // Expanding members would also bring their files and all that is below them.
  const isFlat = Object.keys(type.children).length === 0;
  const parameters = {
    recursive: hasColumns && isFlat ? "yes" : "",
    limit: PAGE_SIZE,
    offset: offsetOf(place),
    filter: query.filter,
  };
  const response = await request("GET", url(path, parameters));
  const listed = membersOf(await bodyOf<Record<string, JsonObject>>(response));
  const members =
    hasColumns && !isFlat
      ? await Promise.all(listed.map(async ([name]): Promise<Member> => [name, await get([...path, name])]))
      : listed;
  return { members, total: Number(response.headers.get("X-Total-Count")), etag: response.headers.get("ETag") ?? "" };
}

function RouteImport({ path, etag, reload }: { path: Path; etag: string; reload: () => void }) {
  const act = (form: FormData) => {
    const replaces = form.has("replace");
    // Replacing must not delete routes that someone added after this table was loaded.
    const headers = { "Content-Type": "text/csv", ...(replaces && { "If-Match": etag }) };
    const address = url(path, { replace: replaces ? "yes" : "" });
    return send("PUT", address, { body: form.get("file"), headers }).catch((error: unknown) => {
      if (!(error instanceof Failure && error.status === 412)) throw error;
      reload();
      throw new Failure(412, "Someone changed the routes after this table was loaded. Cancel, and look at it again.");
    });
  };
  return (
    <Ask verb="Import CSV" question="Import routes" act={act} onDone={reload}>
      <p class="muted">
        Choose a CSV file or an .xlsx workbook. Each row adds a route, or changes the one of its name. An export shows
        the columns. If a row is wrong, nothing changes.
      </p>
      <input type="file" name="file" aria-label="CSV file" accept=".csv,text/csv,.xlsx" required />
      <label class="row">
        <input type="checkbox" name="replace" /> Delete the routes that are not in the file
      </label>
    </Ask>
  );
}

export function CollectionPage({ place, type }: { place: Place; type: ElementType }) {
  const { path, query } = place;
  const mayWrite = useSession().mayWrite(type.section);
  const page = useLoad(() => loadPage(place, type), [query.filter, query.page]);
  const isComplete = type.fixedName !== undefined && page.value?.total !== 0;
  // Systems make themselves, by starting.
  const canCreate = mayWrite && !type.follows && !isComplete && (type.madeBy?.includes("POST") ?? true);
  const columns: Column<Member>[] = [
    ["Name", ([name]) => <a href={link([...path, name])}>{name}</a>],
    ...columnKeys(path, type).map((dotted): Column<Member> => {
      const keys = dotted.split(".");
      const read = (values: JsonObject) =>
        keys.reduce<Json | undefined>((value, key) => own(objectOf(value), key), values);
      return [label(keys.at(-1) ?? ""), ([, values]) => brief(read(values)) || <span class="faint">–</span>];
    }),
  ];
  const actions = (
    <>
      {type === routeType && (
        <a class="button" href={url(path, { format: "csv", filter: query.filter })} download="routes.csv">
          Export CSV
        </a>
      )}
      {type === routeType && mayWrite && <RouteImport path={path} etag={page.value?.etag ?? ""} reload={page.reload} />}
      {canCreate && (
        <a class="button primary" href={link([...path, "new"])}>
          New {nounOf(type)}
        </a>
      )}
    </>
  );
  return (
    <Page title={label(path.at(-1) ?? "")} trail={trailTo(path)} actions={actions}>
      <Card aside={<Search place={place} name="filter" label="Search" />}>
        <Loaded from={page}>
          {({ members, total }) => (
            <>
              <Table
                rows={members}
                columns={columns}
                empty={query.filter ? `Nothing contains “${query.filter}”.` : `There is no ${nounOf(type)} here yet.`}
              />
              <Pager place={place} shown={members.length} total={total} />
            </>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
