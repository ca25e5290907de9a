/** With its question mark, or empty if no parameter is given. */
export function queryOf(parameters: Readonly<Record<string, string | number | boolean | undefined>>): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  return given.map(([key, value], at) => `${at === 0 ? "?" : "&"}${key}=${encodeURIComponent(String(value))}`).join("");
}
