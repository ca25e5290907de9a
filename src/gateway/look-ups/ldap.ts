/** Fulfils the look-up ldap. */
import type { LdapSettings } from "../../../schemas/ldap.js";
import type { Key, LdapLookUp, Question } from "../../ldap/look-up.js";
import { isAttributeName } from "../../ldap/syntax.js";
import { compileRemap } from "../../routing/numbers.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import { Failure } from "../../util/failure.js";
import { equal, textOf, type JsonObject } from "../../util/json.js";
import { LONGEST_NUMBER } from "../../util/regex.js";
import { didYouMean, quote } from "../../util/words.js";
import type { Call, Core } from "../model.js";
import type { Report, Service } from "../service.js";
import { LookUpFailures } from "./failures.js";

const QUERY_KEYS = ["value", "key", "attributes"];
/** A script that asks again may still have these of the last answer in its hash. */
const ANSWER_KEYS = ["result", "dn", "found_by", "entry", "problem", "stale"];
const MOST_ATTRIBUTES = 32;

/** What is wrong with a script's query, if it cannot be asked. No query holds a filter, so none can widen a search. */
function questionOf(query: JsonObject, settings: LdapSettings): Question | string {
  const unknown = Object.keys(query).find((key) => !QUERY_KEYS.includes(key) && !ANSWER_KEYS.includes(key));
  if (unknown !== undefined) return `a query has no ${quote(unknown)}${didYouMean(unknown, QUERY_KEYS)}`;
  if (query.value === undefined) return "a query needs a value to look for";
  const subject = textOf(query.value);
  if (subject.length > LONGEST_NUMBER) return `the value is longer than ${LONGEST_NUMBER} characters`;
  const keys: Key[] = query.key
    ? [{ attribute: textOf(query.key), value: subject, match: "exact" }]
    : settings.keys.map(({ attribute, remap, match }) => ({ attribute, match, value: compileRemap(remap)(subject) }));
  const asked = query.attributes ?? settings.destinations.map(({ attribute }) => attribute);
  const attributes = [...new Set([asked].flat().map(textOf))];
  if (attributes.length > MOST_ATTRIBUTES) return `a query may ask for ${MOST_ATTRIBUTES} attributes at most`;
  const wrong = [...attributes, ...keys.map(({ attribute }) => attribute)].find((name) => !isAttributeName(name));
  if (wrong !== undefined) return `${quote(wrong)} is not the name of an attribute`;
  return { subject, keys: keys.filter(({ value }) => value !== ""), attributes };
}

export class LdapService implements Service {
  readonly lookUps: Service["lookUps"] = {
    ldap: async (query, call, _request, { ldap }) => ({ ldap: await this.ask(query, call, ldap) }),
  };
  readonly operations = {
    clear_ldap_cache: ({ number }: JsonObject) => {
      if (!this.lookUp) throw new Failure(409, "The active configuration has no ldap.servers");
      return this.lookUp.forget(number === undefined ? undefined : textOf(number));
    },
  };
  private lookUp: LdapLookUp | undefined;
  /** Those that the filter searches by or calls. */
  private attributes: readonly string[] = [];
  private failures = new LookUpFailures("ldap");

  constructor(private readonly core: Pick<Core, "clock">) {}

  /** A directory that an activation leaves as it was keeps its connections, cache and counters. */
  async prepare({ lookUps: { ldap }, routing }: Plan): Promise<PreparedPlan> {
    const { keys, destinations } = routing.settings.ldap;
    let next = this.lookUp;
    if (!equal(ldap, next?.plan))
      next = ldap && new (await import("../../ldap/look-up.js")).LdapLookUp(ldap, this.core.clock);
    const commit = () => {
      this.attributes = destinations.length > 0 ? [...keys, ...destinations].map(({ attribute }) => attribute) : [];
      if (next === this.lookUp) return;
      this.lookUp?.retire();
      this.lookUp = next;
      this.failures = new LookUpFailures("ldap");
      next?.start();
    };
    return { commit, discard: () => undefined };
  }

  report({ details, conditions }: Report): void {
    const directory = this.lookUp?.directory;
    // Then server_down says it all.
    if (!directory?.isDown) conditions.push(...this.failures.conditions(this.core.clock.monotonic()));
    if (!directory) return;
    details.ldap = this.lookUp?.status();
    const [message] = this.attributes.flatMap((name) => this.lookUp?.schema.objectionTo(name) ?? []);
    if (message !== undefined)
      conditions.push({ type: "look_up_failing", severity: "minor", subject: "ldap", message });
    const down = directory.servers.flatMap(({ url, problem }) => (problem === undefined ? [] : `${url}: ${problem}`));
    if (down.length === 0) return;
    const severity = directory.isDown ? "major" : "minor";
    conditions.push({ type: "server_down", severity, subject: "ldap", message: down.join("; ") });
  }

  stop(): void {
    this.lookUp?.retire();
    this.lookUp?.directory.close();
  }

  private async ask(query: JsonObject, call: Call, settings: LdapSettings): Promise<JsonObject> {
    const { lookUp, failures } = this;
    const refuse = (problem: string) => {
      failures.failed(call, problem);
      return { value: query.value, result: "error", problem };
    };
    if (!lookUp) return refuse("ldap.servers is empty");
    const question = questionOf(query, settings);
    if (typeof question === "string") return refuse(question);
    const answer = await lookUp.ask(question);
    if (answer.problem !== undefined && answer.result !== "ambiguous") failures.failed(call, answer.problem);
    else if (!answer.stale) failures.succeeded();
    return { value: question.subject, ...answer };
  }
}
