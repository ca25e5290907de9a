import { link, type Place } from "../location.js";
import { chosen, Select } from "../ui/filters.js";
import { Loaded } from "../ui/layout.js";
import { FIGURES } from "./figures.js";
import { Graphs, PERIODS, stepOf, useActivations, useSummary } from "./graphs.js";

const SHOWN = [FIGURES.calls, FIGURES.minutes, FIGURES.asr, FIGURES.pdd];

/** A direction without calls takes only a line. */
function Direction({ title, filter }: { title: string; filter: { period: string; [key: string]: string } }) {
  const marks = useActivations();
  return (
    <Loaded from={useSummary(stepOf(filter.period), filter)}>
      {(summary) => (
        <section class="stack" aria-label={title}>
          <div class="row">
            <h2>{title}</h2>
            {summary.total.calls === 0 ? (
              <span class="muted">None in this period</span>
            ) : (
              <>
                <a href={link(["reports"], filter)}>Report</a>
                <a href={link(["history"], { ...filter, answered: "no" })}>Failed calls</a>
              </>
            )}
          </div>
          {summary.total.calls > 0 && <Graphs summary={summary} marks={marks} figures={SHOWN} />}
        </section>
      )}
    </Loaded>
  );
}

export function NapGraphs({ place, name }: { place: Place; name: string }) {
  const period = chosen(place, "period", PERIODS);
  return (
    <>
      <div class="row">
        <Select place={place} name="period" label="Period" options={PERIODS} />
      </div>
      <Direction title="Calls from it" filter={{ period, nap: name }} />
      <Direction title="Calls to it" filter={{ period, outgoing_nap: name }} />
    </>
  );
}
