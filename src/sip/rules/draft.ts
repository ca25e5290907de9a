import { phraseOf } from "../compose.js";
import { keyOf, type Field, type Message } from "../message.js";
import { line, split } from "../syntax.js";

/** Headers whose values a comma separates, so that an index counts values and not lines. */
const LISTS =
  /^(contact|diversion|history-info|p-asserted-identity|p-associated-uri|remote-party-id|route|record-route|service-route|supported|require|allow|reason)$/;

/** A message while rules change it. */
export class MessageDraft {
  status: number;
  uri: string;
  body: string;
  fields: Field[];
  /** What the last regex captured. */
  groups: readonly (string | undefined)[] = [];

  /** `variables` last as long as the call. */
  constructor(
    readonly original: Message,
    readonly variables: Map<string, string>,
  ) {
    this.status = original.status;
    this.uri = original.uri;
    this.body = original.body;
    this.fields = original.fields.filter(({ key }) => key !== "content-length");
  }

  values(key: string): string[] {
    return this.fields.flatMap((field) => {
      if (field.key !== key) return [];
      return LISTS.test(key) ? split(field.value, ",") : [field.value];
    });
  }

  /** Replaces a header's values, where its first line was. */
  setValues(name: string, values: readonly string[]): void {
    const key = keyOf(name);
    const first = this.fields.findIndex((field) => field.key === key);
    const written = values.map((value) => ({ name: this.fields[first]?.name ?? name, key, value }));
    this.fields = this.fields.filter((field) => field.key !== key);
    this.fields.splice(first < 0 ? this.fields.length : first, 0, ...written);
  }

  toString(): string {
    const { original, status, uri, body } = this;
    let start = `${original.method} ${uri} SIP/2.0`;
    if (status !== 0) start = `SIP/2.0 ${status} ${status === original.status ? uri : phraseOf(status)}`;
    return `${start}\r\n${this.fields.map(({ name, value }) => line(name, value)).join("")}Content-Length: ${body.length}\r\n\r\n${body}`;
  }
}
