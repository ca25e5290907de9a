import { POSITIONS, rowOf } from "./call-row.js";
import type { Database, Sql } from "./database.js";
import { readable, type Consumer } from "./drain.js";

const forget = (sql: Sql, segment: string) => sql(`DELETE FROM ${POSITIONS} WHERE segment = $1`, segment);

/** Calls and the position after them are one transaction, so each is loaded exactly once whenever this is killed. */
export function loaderOf(database: Database, system: string, onDamage: (count: number) => void): Consumer {
  return {
    mostLines: Infinity,
    async position(segment) {
      const [found] = await database.write(({ sql }) =>
        sql(`SELECT max(bytes) AS bytes FROM ${POSITIONS} WHERE segment = $1`, segment),
      );
      return Number(found?.bytes ?? 0);
    },
    take(lines, segment, position) {
      const calls = readable(lines, (line) => rowOf(line, system), onDamage);
      return database.write(async (transaction) => {
        for (const mayRepeat of [false, true]) {
          const rows = calls.filter(({ isRestored }) => isRestored === mayRepeat).map(({ row }) => row);
          await transaction.insert(rows, mayRepeat);
        }
        await forget(transaction.sql, segment);
        await transaction.sql(`INSERT INTO ${POSITIONS} VALUES ($1, $2::bigint)`, segment, String(position));
      });
    },
    async forget(segment) {
      await database.write(({ sql }) => forget(sql, segment));
    },
  };
}
