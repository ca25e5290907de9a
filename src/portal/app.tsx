/** Chooses the page for a place. */
import { render } from "preact";
import { get, url } from "./api.js";
import { Frame } from "./frame.js";
import { ReportsPage } from "./call-history/reports.js";
import { HistoryPage } from "./call-history/search.js";
import { useLoad } from "./hooks.js";
import { usePlace, type Place } from "./location.js";
import { AccountPage } from "./pages/account.js";
import { AlarmsPage } from "./pages/alarms.js";
import { AuditPage } from "./pages/audit.js";
import { UpdateSummary } from "./pages/automatic-update.js";
import { CallPage } from "./pages/call.js";
import { CallsPage } from "./pages/calls.js";
import { NapSummary } from "./pages/nap.js";
import { OverviewPage } from "./pages/overview.js";
import { PhonesPage } from "./pages/phones.js";
import { ReferencePage } from "./pages/reference.js";
import { RefusalsPage } from "./pages/refusals.js";
import { ReviewPage } from "./pages/review.js";
import { RevisionsPage } from "./pages/revisions.js";
import { SimulatorPage } from "./pages/simulator.js";
import { useSession, type Login } from "./session.js";
import { CollectionPage } from "./editing/collection.js";
import { ElementPage } from "./editing/element.js";
import { typeAt } from "./editing/schema.js";
import { Empty, Loaded, Page } from "./ui/layout.js";

const PAGES = new Map([
  ["", OverviewPage],
  ["calls", CallsPage],
  ["history", HistoryPage],
  ["reports", ReportsPage],
  ["phones", PhonesPage],
  ["refusals", RefusalsPage],
  ["alarms", AlarmsPage],
  ["simulator", SimulatorPage],
  ["review", ReviewPage],
  ["revisions", RevisionsPage],
  ["audit", AuditPage],
  ["account", AccountPage],
  ["reference", ReferencePage],
]);

function Content({ place }: { place: Place }) {
  const { system, configuration, mayRead } = useSession();
  const [first = "", id] = place.path;
  const Fixed = PAGES.get(first);
  const type = typeAt(place.path);
  if (first === "calls" && id !== undefined) return <CallPage key={system} id={id} />;
  if (Fixed) return <Fixed key={url([system, configuration])} place={place} />;
  if (type)
    return place.path.length % 2 === 1 ? (
      <CollectionPage place={place} type={type} />
    ) : (
      <ElementPage path={place.path} type={type}>
        {place.path.at(-2) === "naps" && <NapSummary place={place} />}
        {first === "automatic_updates" && mayRead("status") && <UpdateSummary path={place.path} />}
      </ElementPage>
    );
  return (
    <Page title="Not found">
      <Empty>The portal has no such page.</Empty>
    </Page>
  );
}

function App() {
  const place = usePlace();
  const session = useLoad(() => get<Login>(["session"]), []);
  return (
    <Loaded from={session}>
      {(login) => (
        <Frame login={login} place={place}>
          <Content key={url(place.path)} place={place} />
        </Frame>
      )}
    </Loaded>
  );
}

render(<App />, document.body);
