import type { PhoneRegistration, RegistrationPage } from "../../../schemas/registrations.js";
import { get, send, url } from "../api.js";
import { duration, number } from "../format.js";
import { useLoad } from "../hooks.js";
import { setQuery, type Place } from "../location.js";
import { useSession } from "../session.js";
import { Ask } from "../ui/dialog.js";
import { Badge, Card, Loaded, Page } from "../ui/layout.js";
import { PAGE_SIZE, Search, Table, type Column } from "../ui/table.js";

const FILTERS = { user: "User or user@domain", address: "Address", user_agent: "User agent" };

const nameOf = ({ user, domain }: PhoneRegistration) => `${user}@${domain}`;

const sourceOf = ({ transport, address, port, behind_nat: isBehindNat }: PhoneRegistration) => (
  <>
    {transport} {address.includes(":") ? `[${address}]` : address}:{port}{" "}
    {isBehindNat && <Badge tone="info">NAT</Badge>}
  </>
);

const COLUMNS: Column<PhoneRegistration>[] = [
  ["User", nameOf, "mono"],
  ["From", sourceOf, "mono"],
  ["NAP", (phone) => phone.nap, "text"],
  ["Contact", (phone) => phone.contact, "mono"],
  ["User agent", (phone) => phone.user_agent, "text"],
  ["Expires in", (phone) => duration(phone.expires_in), "figure"],
];

export function PhonesPage({ place }: { place: Place }) {
  const { mayWrite } = useSession();
  const filter = Object.fromEntries(Object.keys(FILTERS).map((key) => [key, place.query[key]]));
  // The cursor is the view's `page`, which every filter resets.
  const { page: cursor } = place.query;
  const load = () => get<RegistrationPage>(["registrations"], { ...filter, cursor, limit: PAGE_SIZE });
  const found = useLoad(load, [place], 10);
  const removal = (phone: PhoneRegistration) => {
    const { user, domain, contact, system } = phone;
    return (
      <Ask
        verb="Remove"
        kind="danger"
        question={`Remove this registration of ${nameOf(phone)}?`}
        act={() => send("DELETE", url(["registrations"], { user, domain, contact, system }))}
        onDone={found.reload}
      >
        <p>The phone gets no calls until it registers again. To keep it out, change its password.</p>
      </Ask>
    );
  };
  const columnsFor = (phones: readonly PhoneRegistration[]) => {
    const columns = [...COLUMNS];
    if (phones.some((phone) => phone.system)) columns.push(["System", (phone) => phone.system, "text"]);
    if (mayWrite("sip")) columns.push(["Action", removal]);
    return columns;
  };
  const filters = (
    <div class="row filters">
      {Object.entries(FILTERS).map(([name, label]) => (
        <Search place={place} name={name} label={label} />
      ))}
    </div>
  );
  return (
    <Page title="Phones" lead="Who is registered now, and from where. Each contact of a user has its own row.">
      <Card aside={filters}>
        <Loaded from={found}>
          {({ registrations, total, next, warnings = [] }) => (
            <>
              {warnings.map(({ message }) => (
                <p role="status">{message}</p>
              ))}
              <Table
                rows={registrations}
                keyOf={(phone) => `${nameOf(phone)} ${phone.contact} ${phone.system}`}
                empty={Object.values(filter).some(Boolean) ? "No phone fits these filters." : "No phone is registered."}
                columns={columnsFor(registrations)}
              />
              <footer hidden={total === 0 && !cursor}>
                <span class="muted">{number(total)} in all</span>
                <div class="row" hidden={!cursor && next === null}>
                  <button disabled={!cursor} onClick={() => setQuery({ page: undefined })}>
                    First
                  </button>
                  <button disabled={next === null} onClick={() => setQuery({ page: next ?? undefined })}>
                    Next
                  </button>
                </div>
              </footer>
            </>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
