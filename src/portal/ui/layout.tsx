/** The pieces that every page is made of. */
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import type { Failure, Fault } from "../../util/failure.js";
import type { Loading } from "../hooks.js";
import { link } from "../location.js";
import { typeAt } from "../editing/schema.js";

export type Tone = "good" | "bad" | "warn" | "info" | "plain";

interface PageProps {
  title: string;
  /** The pages above it, each a text and its link. */
  trail?: readonly (readonly [string, string])[];
  lead?: string;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Page({ title, trail = [], lead, actions, children }: PageProps) {
  useEffect(() => void (document.title = `${title} · Trunkline`), [title]);
  return (
    <>
      <header class="page-head">
        <div>
          {trail.length > 0 && (
            <nav class="trail" aria-label="Breadcrumb">
              {trail.map(([text, href]) => (
                <a href={href}>{text}</a>
              ))}
            </nav>
          )}
          <h1>{title}</h1>
          {lead && <p class="muted">{lead}</p>}
        </div>
        <div class="row">{actions}</div>
      </header>
      {children}
    </>
  );
}

export function Card({
  title,
  aside,
  children,
}: {
  title?: string;
  aside?: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <section class="card" aria-label={title}>
      {(title ?? aside) && (
        <header>
          {title && <h2>{title}</h2>}
          {aside}
        </header>
      )}
      {children}
    </section>
  );
}

export const Badge = ({ tone, children }: { tone: Tone; children: ComponentChildren }) => (
  <span class={`badge ${tone}`}>{children}</span>
);

/** A name such as 486_busy_here, which a narrow column breaks between its words. */
export const breakable = (name: string) => name.split(/(?<=_)/).flatMap((word) => [word, <wbr />]);

export const Empty = ({ children }: { children: ComponentChildren }) => <p class="empty">{children}</p>;

/** Figures or short facts in a row. */
export function Facts({ facts }: { facts: Readonly<Record<string, ComponentChildren>> }) {
  return (
    <dl class="facts card">
      {Object.entries(facts).map(([name, value]) => (
        <div>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A ref for what appears in answer to a press that may be far from it. */
export const reveal = (element: HTMLElement | null): void => element?.scrollIntoView({ block: "nearest" });

/** The page of the element that a fault is in, if that is in a configuration. */
function pageAt(path: string): string | undefined {
  const steps = path.split("/").slice(1);
  while (steps.length % 2 === 1 || (steps.length > 0 && !typeAt(steps))) steps.pop();
  return steps.length > 2 ? link(steps) : undefined;
}

const MOST_FAULTS_SHOWN = 50;

export function FaultList({ faults, isLinked }: { faults: readonly Fault[]; isLinked?: boolean }) {
  return (
    <ul>
      {faults.slice(0, MOST_FAULTS_SHOWN).map(({ path, message }) => (
        <li>
          {message} {isLinked && pageAt(path) && <a href={pageAt(path)}>Open</a>}
        </li>
      ))}
      {faults.length > MOST_FAULTS_SHOWN && <li>and {faults.length - MOST_FAULTS_SHOWN} more</li>}
    </ul>
  );
}

export function Problem({ failure, retry }: { failure: Failure | undefined; retry?: () => void }) {
  if (!failure) return null;
  return (
    <div class="notice bad" role="alert">
      <div>
        {failure.message}
        {failure.errors.length > 1 && <FaultList faults={failure.errors} />}
      </div>
      {retry && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </div>
  );
}

/** What has been loaded, or that it is coming, or why it is not. */
export function Loaded<T>({ from, children }: { from: Loading<T>; children: (value: T) => ComponentChildren }) {
  const { value, failure, reload } = from;
  return (
    <>
      <Problem failure={failure} retry={reload} />
      {value !== undefined ? children(value) : !failure && <p class="empty loading">Loading…</p>}
    </>
  );
}
