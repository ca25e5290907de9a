/** For servers inside a test's own process. A hash names its cost, so any server can verify these. */
export const COST = { N: 2 ** 6, r: 8, p: 1 };
