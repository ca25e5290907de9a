/** Legs, mixers and their events. */
import type { ObjectSchema } from "../../../schemas/kit.js";
import * as schemas from "../../../schemas/live-calls.js";
import { audit, CONTROL_ACTION, onRecord } from "../../access/audit.js";
import type { Command, Kind } from "../../live/types.js";
import { endsSoon } from "../../store/store.js";
import { pathText } from "../../tree/element.js";
import { Failure, messageOf, type Fault } from "../../util/failure.js";
import { listOf, textOf, type JsonObject } from "../../util/json.js";
import { quote } from "../../util/words.js";
import { inputOf, readBody } from "../body.js";
import { EventStream } from "../event-stream.js";
import { askSystem, bodyOf, operate, otherSystems } from "../live-systems.js";
import { done, type ApiRequest, type Reply, type Services } from "../request.js";
import type { Action } from "./action.js";
import { CREATED, EVENTS, listingOf, RECORDING, VIEWS } from "./live-call-schemas.js";

const READ = { live_calls: "Read" } as const;
const WRITE = { live_calls: "Read/Write" } as const;
const NOUNS = { legs: "leg", mixers: "mixer" };
const LONGEST_WAIT = 30_000;

interface Verb extends Pick<Action, "summary" | "reply"> {
  readonly method?: "POST" | "DELETE";
  readonly verb?: string;
  readonly body?: ObjectSchema;
  /** What has become of the leg or mixer, for the reply and the audit log. It never holds digits, which may be a PIN. */
  readonly outcome: (input: JsonObject, result: JsonObject) => string;
}

function otherEndOf({ leg, mixer }: JsonObject): string {
  if (leg) return `the leg ${quote(textOf(leg))}`;
  return mixer ? `the mixer ${quote(textOf(mixer))}` : "everything";
}

const verbsOfBoth = (play: ObjectSchema, record: ObjectSchema): Verb[] => [
  {
    verb: "play",
    summary: "Play prompts, in place of any that are playing",
    body: play,
    outcome: ({ prompts }) => `is played ${quote(textOf(prompts))}`,
  },
  { method: "DELETE", verb: "play", summary: "Stop the prompts", outcome: () => "is played nothing" },
  {
    verb: "record",
    summary: "Start a recording",
    body: record,
    reply: RECORDING,
    outcome: (_input, { name }) => `is being recorded as ${textOf(name)}`,
  },
  {
    method: "DELETE",
    verb: "record",
    summary: "End the recording, and reply once its file is complete",
    outcome: () => "is not being recorded",
  },
  {
    verb: "join",
    summary: "Connect its audio to a leg or a mixer",
    body: schemas.joinSchema,
    outcome: (input) => `is joined to ${otherEndOf(input)}, with direction ${textOf(input.direction)}`,
  },
  {
    verb: "unjoin",
    summary: "End one of its joins, or all",
    body: schemas.unjoinSchema,
    outcome: (input) => `is parted from ${otherEndOf(input)}`,
  },
];

const LEG_VERBS: Verb[] = [
  { verb: "ring", summary: "Tell a caller that the call is ringing", outcome: () => "is ringing" },
  { verb: "answer", summary: "Answer a caller", outcome: () => "is answered" },
  ...verbsOfBoth(schemas.playSchema, schemas.recordSchema),
  {
    verb: "collect",
    summary: "Collect digits, which come in the event collect_ended",
    body: schemas.collectSchema,
    outcome: () => "is asked for digits",
  },
  { method: "DELETE", verb: "collect", summary: "Stop collecting digits", outcome: () => "is asked for no digits" },
  {
    verb: "send_digits",
    summary: "Send keys, and reply once they are sent",
    body: schemas.sendDigitsSchema,
    outcome: () => "was sent digits",
  },
  {
    verb: "watch",
    summary: "Give an application the events of a leg in an ordinary call, such as its keys",
    body: schemas.watchSchema,
    outcome: ({ application }) => `is watched by the application ${quote(textOf(application))}`,
  },
  {
    method: "DELETE",
    verb: "watch",
    summary: "Stop watching it, and every action on it",
    outcome: () => "is not watched",
  },
  { verb: "hang_up", summary: "Hang up, cancel or refuse", body: schemas.hangUpSchema, outcome: () => "was hung up" },
];

const MIXER_VERBS: Verb[] = [
  { method: "DELETE", summary: "Delete a mixer. Its legs stay up", outcome: () => "was deleted" },
  ...verbsOfBoth(schemas.mixerPlaySchema, schemas.mixerRecordSchema),
];

const DIAL: Verb = {
  summary: "Dial a leg, and reply at once",
  body: schemas.dialSchema,
  reply: CREATED,
  outcome: ({ called }) => `is dialling ${quote(textOf(called))}`,
};
const NEW_MIXER: Verb = {
  summary: "Create a mixer",
  body: schemas.mixerSchema,
  reply: CREATED,
  outcome: () => "was created",
};

/** The deed is done, whether or not that can be written down. */
async function audited({ actor, path }: ApiRequest, { store, clock }: Services, message: string): Promise<Fault[]> {
  const entry = { action: CONTROL_ACTION, path: pathText(path), message };
  const warning = await endsSoon(
    store,
    store.update((draft) => audit(draft, onRecord(actor), entry, clock.now())),
  ).then(
    (hasEnded) => (hasEnded ? undefined : "The audit log may lack this: the store is slow"),
    (error: unknown) => `The audit log lacks this: ${messageOf(error)}`,
  );
  return warning === undefined ? [] : [{ path: "", message: warning }];
}

/** Tries this system, and then the others, until one has the leg or mixer. */
async function wherever(request: ApiRequest, services: Services, here: () => Promise<Reply>): Promise<Reply> {
  try {
    return await here();
  } catch (error) {
    if (!(error instanceof Failure) || error.status !== 404) throw error;
    let doubt: unknown;
    for (const system of otherSystems(request, services)) {
      const reply = await askSystem(request, services, system).catch((failure: unknown) => void (doubt = failure));
      if (reply && reply.status !== 404) return reply;
    }
    // A system that did not answer may be the one that has it.
    throw doubt instanceof Error ? doubt : error;
  }
}

function actionOf(kind: Kind, base: string, { method = "POST", verb, summary, body, reply, outcome }: Verb): Action {
  const read = inputOf<JsonObject>(body ?? schemas.noInputSchema);
  return {
    method,
    path: verb ? `${base}/${verb}` : base,
    summary,
    needs: WRITE,
    body,
    reply,
    async run(request, services, id?: string) {
      const input = read(await readBody(request));
      return wherever(request, services, async () => {
        const result = await operate(services, "control", { method, kind, id, verb, input } satisfies Command);
        const message = `The ${NOUNS[kind]} ${quote(id ?? textOf(result.id))} ${outcome(input, result)}`;
        return done(message, await audited(request, services, message), result);
      });
    },
  };
}

async function list(kind: Kind, request: ApiRequest, services: Services): Promise<Reply> {
  const { query } = request;
  const limit = query.count("limit", schemas.LISTED, 1, schemas.MOST_LISTED);
  const input = { application: query.text("application"), limit };
  const warnings: Fault[] = [];
  const listOn = (system: string) =>
    askSystem(request, services, system)
      .then(bodyOf)
      .catch((error: unknown): JsonObject => {
        warnings.push({ path: `/systems/${system}`, message: `Its ${kind} are left out: ${messageOf(error)}` });
        return {};
      });
  const parts = await Promise.all([
    operate(services, "control", { method: "GET", kind, input } satisfies Command),
    ...otherSystems(request, services).map(listOn),
  ]);
  const members = parts.flatMap((part) => listOf(part[kind])).slice(0, limit);
  const total = parts.reduce((sum, part) => sum + Number(part.total ?? 0), 0);
  return { body: { [kind]: members, total, warnings: warnings.length > 0 ? warnings : undefined } };
}

function actionsOf(kind: Kind, creation: Verb, verbs: readonly Verb[]): Action[] {
  const member = `/${kind}/{${NOUNS[kind]}}`;
  return [
    {
      method: "GET",
      path: `/${kind}`,
      summary: `List the live ${kind} of every running system`,
      needs: READ,
      query: {
        application: `Only the ${kind} of this application.`,
        limit: `At most this many: ${schemas.LISTED}, or up to ${schemas.MOST_LISTED}.`,
      },
      reply: listingOf(kind),
      run: (request, services) => list(kind, request, services),
    },
    actionOf(kind, `/${kind}`, creation),
    {
      method: "GET",
      path: member,
      summary: `One live ${NOUNS[kind]}`,
      needs: READ,
      reply: VIEWS[kind],
      run: (request, services, id) =>
        wherever(request, services, async () => ({
          body: await operate(services, "control", { method: "GET", kind, id } satisfies Command),
        })),
    },
    ...verbs.map((verb) => actionOf(kind, member, verb)),
  ];
}

const APPLICATION = `The application whose events these are. The default is ${schemas.DEFAULT_APPLICATION}.`;
const applicationOf = ({ query }: ApiRequest) => query.text("application") ?? schemas.DEFAULT_APPLICATION;

export const liveCallActions: Action[] = [
  ...actionsOf("legs", DIAL, LEG_VERBS),
  ...actionsOf("mixers", NEW_MIXER, MIXER_VERBS),
  {
    method: "GET",
    path: "/events",
    summary: "An application's events as server-sent events: a snapshot first, or what came after Last-Event-ID",
    // A reader takes the application's calls, and sees every key that is pressed.
    needs: WRITE,
    staysLocal: true,
    query: { application: APPLICATION, system: "Only the events of this system, and not of every running one." },
    reply: "text/event-stream",
    run: async (request, services) => ({
      stream: await EventStream.open(request, services, applicationOf(request)),
      headers: { "Content-Type": "text/event-stream", "Cache-Control": "no-store", "X-Accel-Buffering": "no" },
    }),
  },
  {
    method: "GET",
    path: "/events/next",
    summary: "The next events of an application on one system, for a client that cannot read a stream",
    needs: WRITE,
    query: {
      application: APPLICATION,
      after: "The id of the last event that was dealt with. Without one that is recent, the reply is a snapshot.",
      wait: `How many milliseconds to wait for an event: 0, or up to ${LONGEST_WAIT}.`,
    },
    reply: EVENTS,
    async run(request, services) {
      const { query } = request;
      const wait = query.count("wait", 0, 0, LONGEST_WAIT);
      const input = { application: applicationOf(request), after: query.text("after"), wait };
      const body = await operate(services, "control_events", input);
      request.actor.recheck?.(services.store.state.root);
      return { body, headers: { "Cache-Control": "no-store" } };
    },
  },
];
