/** What surrounds every page: the navigation, the chosen configuration and system, and what needs attention now. */
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Section } from "../../schemas/user-group.js";
import type { SystemStatus } from "../client/types.js";
import { get, namesIn, send, url, type Done } from "./api.js";
import { Chooser, useChoice } from "./choices.js";
import { dateTime } from "./format.js";
import { useLoad, useTask } from "./hooks.js";
import { link, type Place } from "./location.js";
import { Navigation } from "./navigation.js";
import type { AlarmList } from "./pages/alarms.js";
import { SessionContext, useSession, type Login, type Session } from "./session.js";
import { ThemeChooser } from "./theme.js";
import { FaultList, Problem } from "./ui/layout.js";

const POLL_SECONDS = 3;
const TOAST_MILLISECONDS = 5000;

function Banners({ status: { system, canary } }: { status: SystemStatus }) {
  const session = useSession();
  const task = useTask();
  const command = (text: string, name: string) =>
    session.mayWrite("system") && (
      <button
        onClick={() => task.run(async () => session.report(await send("POST", url(["systems", session.system, name]))))}
      >
        {text}
      </button>
    );
  return (
    <>
      {system.runtime.problem && <div class="notice bad">No calls are carried: {system.runtime.problem}</div>}
      {system.locked && (
        <div class="notice warn">The system is locked: new calls are refused.{command("Unlock", "unlock")}</div>
      )}
      {system.reverted && (
        <div class="notice bad">
          Revision {system.reverted.revision} of {system.reverted.configuration} was reverted at{" "}
          {dateTime(system.reverted.time)}, since {system.reverted.reason}.
          {session.mayRead("system") && (
            <a class="button" href={link(["revisions"])}>
              See revisions
            </a>
          )}
        </div>
      )}
      {system.confirm_by && (
        <div class="notice warn">
          Revision {system.revision} reverts at {dateTime(system.confirm_by)} unless it is confirmed.
          {command("Confirm", "confirm")}
        </div>
      )}
      {canary?.state === "running" && (
        <div class="notice warn">
          Revision {canary.revision} has {canary.percent}% of new calls until {dateTime(canary.ends_at)}. Answered:{" "}
          {canary.canary.answered} of {canary.canary.calls} with it, {canary.baseline.answered} of{" "}
          {canary.baseline.calls} without.
          {command("Promote", "confirm")}
          {command("Revert", "rollback")}
        </div>
      )}
      {canary?.state === "reverted" && !system.reverted && (
        <div class="notice bad">
          The canary of revision {canary.revision} was reverted, since {canary.reason}.
        </div>
      )}
      <Problem failure={task.failure} />
    </>
  );
}

/** One with warnings stays until it is dismissed. */
function Toast({ done, dismiss }: { done: Done; dismiss: () => void }) {
  const { message, warnings = [] } = done;
  useEffect(() => {
    const timer = warnings.length > 0 ? undefined : setTimeout(dismiss, TOAST_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [done]);
  return (
    <div class={`notice ${warnings.length > 0 ? "warn" : "good"}`}>
      <div>
        {message}
        {warnings.length > 0 && <FaultList faults={warnings} />}
      </div>
      <button class="quiet" aria-label="Dismiss" onClick={dismiss}>
        ×
      </button>
    </div>
  );
}

export function Frame({ login, place, children }: { login: Login; place: Place; children: ComponentChildren }) {
  const mayRead = (section: Section) => login.rights[section] !== "None";
  const [toast, setToast] = useState<Done>();
  const [isLoggedOut, setLoggedOut] = useState(false);
  useEffect(() => addEventListener("loggedout", () => setLoggedOut(true)), []);
  const logout = useTask();
  const lists = useLoad(
    async () => {
      const [systems, configurations] = await Promise.all([
        mayRead("system") ? namesIn(["systems"]) : [],
        mayRead("configurations") ? namesIn(["configurations"]) : [],
      ]);
      return { systems, configurations };
    },
    [],
    POLL_SECONDS,
  );
  const { systems = [], configurations = [] } = lists.value ?? {};
  const systemChoice = useChoice("system", place, systems, login.system);
  const system = systemChoice.value;
  // Apart from the lists, since a system that is down must not take the way to the others with it.
  const live = useLoad(
    async () =>
      mayRead("status")
        ? Promise.all([get<SystemStatus>(["status"], { system }), get<AlarmList>(["alarms"], { system, limit: 0 })])
        : [],
    [system],
    POLL_SECONDS,
  );
  useEffect(() => void (!lists.failure && !live.failure && setLoggedOut(false)), [lists.value, live.value]);
  const [status, alarms] = live.value?.[0]?.system.name === system ? live.value : [];
  const isLoaded = [lists, live].every(({ value, failure }) => value ?? failure);
  const usual = live.value?.[0]?.system.active_configuration ?? configurations[0];
  const configurationChoice = useChoice("configuration", place, configurations, isLoaded ? usual : undefined);

  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    scrollTo(0, 0);
    // The next Tab then leads into the new page, not through the navigation.
    if (!main.current?.contains(document.activeElement)) main.current?.focus({ preventScroll: true });
  }, [url(place.path)]);

  const session: Session = {
    ...login,
    system,
    status,
    configuration: configurationChoice.value,
    mayRead,
    mayWrite: (section) => login.rights[section] === "Read/Write",
    report(done) {
      setToast(done);
      lists.reload();
      live.reload();
    },
  };
  return (
    <SessionContext.Provider value={session}>
      <div class="frame">
        <Navigation place={place} alarms={alarms?.active.length ?? 0} />
        <header class="top">
          {configurations.length > 0 && <Chooser title="Working on" choice={configurationChoice} />}
          {(systems.length > 1 || system !== login.system) && <Chooser title="System" choice={systemChoice} />}
          <span class="muted grow">
            {status && `${system} runs ${status.system.active_configuration}, revision ${status.system.revision}`}
          </span>
          <ThemeChooser />
          <a href={link(["account"])} title="Your account">
            {login.user}
          </a>
          <button onClick={() => logout.run(() => send("DELETE", "/session").then(() => location.reload()))}>
            Log out
          </button>
        </header>
        <main ref={main} tabIndex={-1}>
          {isLoggedOut ? (
            <div class="notice warn" role="alert">
              Your login has ended. To keep what you have typed, log in from another tab.
              <button onClick={() => location.reload()}>Log in</button>
            </div>
          ) : (
            <Problem failure={lists.failure ?? live.failure ?? logout.failure} />
          )}
          {status && <Banners key={system} status={status} />}
          {isLoaded && children}
        </main>
        <div class="toast" role="status">
          {toast && <Toast done={toast} dismiss={() => setToast(undefined)} />}
        </div>
      </div>
    </SessionContext.Provider>
  );
}
