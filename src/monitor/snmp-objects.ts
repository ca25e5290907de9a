/** The system group (RFC 3418), and the objects of examples/monitoring/TRUNKLINE-MIB.txt. */
import type { Nap } from "../../schemas/nap.js";
import { isUsable, type Plan } from "../runtime/plan.js";
import type { RuntimeStatus } from "../runtime/runtime.js";
import { integer, objectId, octets, parseOid } from "../snmp/ber.js";
import { scalar, type MibObject } from "../snmp/operations.js";
import { counter64, gauge32, shortText, timeTicks, type Binding } from "../snmp/pdu.js";
import { objectOf, type Json } from "../util/json.js";
import { VERSION } from "../util/package.js";
import { rankOf, type Alarm } from "./alarms.js";
import { notificationOf, TRUNKLINE_OID, type Notice } from "./senders.js";

/** The system as the last check saw it. */
export interface Snapshot {
  readonly system: string;
  readonly plan: Plan;
  /** Undefined while the runtime gives none. */
  readonly status: RuntimeStatus | undefined;
  readonly alarms: readonly Alarm[];
}

type Column<Row> = (row: Row) => Buffer | undefined;

const SYSTEM = "1.3.6.1.2.1.1";
const SNMP_TRAP_OID = "1.3.6.1.6.3.1.1.4.1.0";
/** The layers end-to-end and application. */
const SERVICES = 72;
const NAP_STATE = { up: 1, down: 2, disabled: 3, unknown: 4 };
const DIRECTIONS = ["incoming", "outgoing"];

const upTime = () => timeTicks(process.uptime());
const truthValue = (value: boolean) => integer(value ? 1 : 2);
/** What nothing measures is left out: a zero would read as a counter that was reset. */
const measured = (write: (value: number) => Buffer, value: Json | undefined) =>
  typeof value === "number" ? write(value) : undefined;

/** RFC 2579, in UTC. */
function dateAndTime(text: string): Buffer {
  const [year = 0, ...rest] = text.split(/\D/, 6).map(Number);
  return octets(Buffer.from([year >> 8, year % 256, ...rest, 0, "+".charCodeAt(0), 0, 0]));
}

const scalars = (group: string, values: readonly (() => Buffer | undefined)[]) =>
  values.map((read, at) => scalar(parseOid(`${group}.${at + 1}`), read));

/** Column 1 is the index, which cannot be read. */
function table<Row>(arc: number, rows: ReadonlyMap<number, Row>, columns: readonly Column<Row>[]): MibObject[] {
  const indexes = [...rows.keys()].sort((a, b) => a - b);
  return columns.map((column, at) => ({
    oid: parseOid(`${TRUNKLINE_OID}.${arc}.1.${at + 2}`),
    indexes,
    read(index) {
      const row = rows.get(index);
      return row === undefined ? undefined : column(row);
    },
  }));
}

function napTable({ plan, status }: Snapshot, indexes: ReadonlyMap<string, number>): MibObject[] {
  const rows = new Map<number, Nap>();
  for (const nap of plan.naps) {
    const index = indexes.get(nap.name);
    if (index !== undefined) rows.set(index, nap);
  }
  const detailsOf = ({ name }: Nap) => status?.naps.get(name)?.details ?? {};
  function stateOf(nap: Nap): number {
    if (!isUsable(nap)) return NAP_STATE.disabled;
    const known = status?.naps.get(nap.name);
    if (!known) return NAP_STATE.unknown;
    return known.isAvailable ? NAP_STATE.up : NAP_STATE.down;
  }
  function trafficColumns(direction: string): Column<Nap>[] {
    const asrOf = (nap: Nap) => objectOf(detailsOf(nap)[`asr_stats_${direction}_struct`]);
    return [
      (nap) => measured(gauge32, detailsOf(nap)[`inst_${direction}_call_cnt`]),
      (nap) => measured(counter64, asrOf(nap).total_call_cnt),
      (nap) => measured(counter64, asrOf(nap).total_answered_call_cnt),
      (nap) => measured(gauge32, asrOf(nap).last_24h_asr_percent),
    ];
  }
  return table(3, rows, [
    ({ name }) => shortText(name),
    (nap) => integer(stateOf(nap)),
    (nap) => measured(gauge32, detailsOf(nap).usage_percent),
    ...DIRECTIONS.flatMap(trafficColumns),
  ]);
}

function callTable({ status }: Snapshot): MibObject[] {
  const legs = objectOf(status?.details?.call_legs);
  return table(4, new Map(DIRECTIONS.map((direction, at) => [at + 1, `${direction}_legs`])), [
    (name) => measured(gauge32, legs[name]),
    (name) => measured(gauge32, legs[`${name}_answered`]),
    (name) => measured(counter64, legs[`total_${name}`]),
    (name) => measured(counter64, legs[`total_${name}_answered`]),
    (name) => measured(gauge32, legs[`${name}_rate`]),
  ]);
}

function alarmTable({ alarms }: Snapshot): MibObject[] {
  return table(5, new Map(alarms.map((alarm) => [alarm.id, alarm])), [
    ({ type }) => shortText(type),
    (alarm) => integer(rankOf(alarm) + 1),
    ({ subject }) => shortText(subject),
    ({ message }) => shortText(message),
    (alarm) => dateAndTime(alarm.raised_at),
  ]);
}

export function objectsOf(snapshot: Snapshot, napIndexes: ReadonlyMap<string, number>): MibObject[] {
  const { system, plan, status, alarms } = snapshot;
  const { contact, location } = plan.routing.settings.snmp_agent;
  return [
    ...scalars(SYSTEM, [
      () => shortText(`Trunkline ${VERSION}`),
      () => objectId(parseOid(TRUNKLINE_OID)),
      upTime,
      () => shortText(contact),
      () => shortText(system),
      () => shortText(location),
      () => integer(SERVICES),
    ]),
    ...scalars(`${TRUNKLINE_OID}.2`, [
      () => truthValue(status !== undefined),
      () => shortText(plan.name),
      () => measured(gauge32, status?.activeCalls),
      () => gauge32(alarms.length),
    ]),
    ...napTable(snapshot, napIndexes),
    ...callTable(snapshot),
    ...alarmTable(snapshot),
  ];
}

/** Every notification begins with the same two (RFC 3416 §4.2.6). */
export function trapBindings(notice: Notice): Binding[] {
  const { oid, objects } = notificationOf(notice);
  return [
    { oid: parseOid(`${SYSTEM}.3.0`), value: upTime() },
    { oid: parseOid(SNMP_TRAP_OID), value: objectId(parseOid(oid)) },
    ...objects.map(({ oid, value }) => ({
      oid: parseOid(oid),
      value: typeof value === "number" ? gauge32(value) : octets(value),
    })),
  ];
}
