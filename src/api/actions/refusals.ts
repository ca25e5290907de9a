import { COUNT, listWith, replyWith, TEXT, type Action } from "./action.js";

const REFUSAL = replyWith({
  address: TEXT,
  port: COUNT,
  transport: TEXT,
  method: TEXT,
  calling: TEXT,
  called: TEXT,
  reason: {
    enum: ["unknown_source", "overload", "unauthorized", "invalid", "malformed", "registration", "no_route", "limit"],
  },
  status: COUNT,
  message: TEXT,
  count: COUNT,
  first_time: TEXT,
  last_time: TEXT,
  "nap?": { ...TEXT, description: "The NAP that sent it, or else the one that came nearest." },
  "setting?": { ...TEXT, description: "The attribute of that NAP that kept it out." },
});

export const refusalsAction: Action = {
  method: "GET",
  path: "/refusals",
  summary: "Recent SIP requests that were refused without a call, and why, newest first",
  needs: { call_trace: "Read" },
  reply: replyWith({ refusals: listWith(REFUSAL) }),
  run: async (_request, { host }) => ({ body: { refusals: await host.operate("refusals") } }),
};
