/** The phones that are registered now. */
import { audit, onRecord } from "../../access/audit.js";
import { pathText } from "../../tree/element.js";
import { joinHostPort } from "../../util/addresses.js";
import { Failure, messageOf } from "../../util/failure.js";
import { listOf, objectOf, textOf } from "../../util/json.js";
import { quote } from "../../util/words.js";
import { done } from "../request.js";
import { COUNT, listWith, replyWith, SWITCH, TEXT, type Action } from "./action.js";

const PAGE = 100;
const LONGEST_PAGE = 1000;

const REGISTRATIONS = listWith(
  replyWith({
    user: TEXT,
    domain: TEXT,
    contact: TEXT,
    nap: TEXT,
    address: { ...TEXT, description: "Where its REGISTER came from." },
    port: COUNT,
    transport: TEXT,
    behind_nat: { ...SWITCH, description: "Its Contact names another address than the one that it came from." },
    user_agent: TEXT,
    expires_in: { ...COUNT, description: "Seconds. 0 during the domain's grace time." },
    "q?": { type: "number", description: "The preference that the phone gave its contact." },
    "registrar?": { ...TEXT, description: "The NAP of the registrar that holds it too." },
  }),
);

const DOMAIN = "A domain_name, or the name of a registration domain.";
const FILTERS = {
  user: "Any part of the user, or of user@domain.",
  domain: DOMAIN,
  nap: "The NAP that it registered from.",
  address: "The address that it registered from, or the start of one.",
  user_agent: "Any part of its User-Agent.",
  cursor: "The `next` of the page before.",
};

export const registrationActions: Action[] = [
  {
    method: "GET",
    path: "/registrations",
    summary: "The phones that are registered, and from where, by domain and user",
    needs: { sip: "Read" },
    query: { ...FILTERS, limit: `How many to give: ${PAGE} unless given, and at most ${LONGEST_PAGE}.` },
    reply: replyWith({ registrations: REGISTRATIONS, total: COUNT, next: { type: ["string", "null"] } }),
    async run({ query }, { host }) {
      const filter = Object.fromEntries(Object.keys(FILTERS).map((name) => [name, query.text(name)]));
      const limit = query.count("limit", PAGE, 1, LONGEST_PAGE);
      return { body: await host.operate("registrations", { ...filter, limit }) };
    },
  },
  {
    method: "DELETE",
    path: "/registrations",
    summary: "Remove a user's registrations, or one of them",
    needs: { sip: "Read/Write" },
    query: {
      user: "The whole user. Required.",
      domain: `${DOMAIN} Required.`,
      contact: "Only the registration with this contact, as it is listed.",
    },
    reply: replyWith({ message: TEXT, removed: REGISTRATIONS }),
    async run({ query, actor }, { host, store, clock, deployer }) {
      const asked = { user: query.text("user"), domain: query.text("domain"), contact: query.text("contact") };
      if (!asked.user || !asked.domain) throw new Failure(400, "Removing a registration needs user and domain");
      const { element, removed } = objectOf(await host.operate("remove_registration", asked));
      const phones = listOf(removed).map(objectOf);
      const sources = phones.map(({ address, port }) => joinHostPort(textOf(address), Number(port)));
      const name = quote(`${asked.user}@${textOf(phones[0]?.domain)}`);
      const message = `${name} is no longer registered from ${sources.join(", ")}`;
      const path = ["configurations", deployer.active.plan.name, "sip_registration_domains", textOf(element)];
      const entry = { action: "unregister", path: pathText(path), message };
      // It is gone, whether or not that can be written down.
      const warnings = await store
        .update((draft) => audit(draft, onRecord(actor), entry, clock.now()))
        .then(
          () => [],
          (error: unknown) => [{ path: "", message: `The audit log lacks this: ${messageOf(error)}` }],
        );
      return done(message, warnings, { removed });
    },
  },
];
