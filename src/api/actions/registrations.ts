/** The phones that are registered now. */
import { audit, onRecord } from "../../access/audit.js";
import { pathText } from "../../tree/element.js";
import { joinHostPort } from "../../util/addresses.js";
import { Failure, faultsIn, messageOf } from "../../util/failure.js";
import { listOf, objectOf, textOf, type JsonObject } from "../../util/json.js";
import { quote } from "../../util/words.js";
import { askOthers, mergePages } from "../cluster-registrations.js";
import { done, type ApiRequest, type Services } from "../request.js";
import { COUNT, FAULTS, listWith, replyWith, SWITCH, TEXT, type Action } from "./action.js";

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
    "system?": { ...TEXT, description: "In a cluster, the node that it registered at." },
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

async function removeHere({ query, actor }: ApiRequest, services: Services): Promise<JsonObject> {
  const { host, store, clock, deployer, cluster, system } = services;
  const asked = { user: query.text("user"), domain: query.text("domain"), contact: query.text("contact") };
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
  return { message, warnings, removed: cluster ? phones.map((phone) => ({ ...phone, system })) : phones };
}

export const registrationActions: Action[] = [
  {
    method: "GET",
    path: "/registrations",
    summary: "The phones that are registered, and from where, by domain and user",
    needs: { sip: "Read" },
    query: { ...FILTERS, limit: `How many to give: ${PAGE} unless given, and at most ${LONGEST_PAGE}.` },
    reply: replyWith({
      registrations: REGISTRATIONS,
      total: COUNT,
      next: { type: ["string", "null"] },
      "warnings?": FAULTS,
    }),
    async run(request, services) {
      const { query } = request;
      const filter = Object.fromEntries(Object.keys(FILTERS).map((name) => [name, query.text(name)]));
      const limit = query.count("limit", PAGE, 1, LONGEST_PAGE);
      const own = objectOf(await services.host.operate("registrations", { ...filter, limit }));
      if (!services.cluster) return { body: own };
      const { replies, warnings } = await askOthers(request, services);
      const page = mergePages([{ system: services.system, body: own }, ...replies], limit);
      return { body: { ...page, warnings: warnings.length > 0 ? warnings : undefined } };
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
    reply: replyWith({ message: TEXT, removed: REGISTRATIONS, "warnings?": FAULTS }),
    async run(request, services) {
      const { query } = request;
      if (!query.text("user") || !query.text("domain"))
        throw new Failure(400, "Removing a registration needs user and domain");
      const own = await removeHere(request, services).catch((error: unknown) => {
        if (error instanceof Failure && error.status === 404) return error;
        throw error;
      });
      const { replies, warnings } = await askOthers(request, services);
      const all = [...(own instanceof Failure ? [] : [own]), ...replies.map(({ body }) => body)];
      if (own instanceof Failure && all.length === 0) throw new Failure(404, own.message, [], warnings);
      return done(
        all.map(({ message }) => textOf(message)).join(". "),
        [...all.flatMap((each) => faultsIn(each.warnings)), ...warnings],
        { removed: all.flatMap(({ removed }) => listOf(removed)) },
      );
    },
  },
];
