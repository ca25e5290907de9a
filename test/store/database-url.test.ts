import { expect, it } from "@jest/globals";
import { parseDatabaseUrl } from "../../src/store/postgres/url.js";
import { complaintOf } from "../../src/util/failure.js";

it.each([
  ["postgresql://", [{}], {}],
  ["postgres://db:5433/name\n", [{ host: "db", port: 5433 }], { dbname: "name" }],
  ["postgres://u@:5433", [{ port: 5433 }], { user: "u" }],
  ["postgres://[2001:db8::5]:1,b/x%2Fy", [{ host: "2001:db8::5", port: 1 }, { host: "b" }], { dbname: "x/y" }],
  ["postgres://%2Frun%2Fpg/x", [{ host: "/run/pg" }], { dbname: "x" }],
  ["postgres://u:a:b@c 100%%C3%A9%2F@db", [{ host: "db" }], { user: "u", password: "a:b@c 100%é/" }],
  ["postgres://db/x?dbname=y&user=a@b&password=1+1", [{ host: "db" }], { dbname: "y", user: "a@b", password: "1+1" }],
  ["postgres://db?options=-c+a%3Db", [{ host: "db" }], { options: "-c a=b" }],
  ["postgres://?host=a,b&port=7", ["a", "b"].map((host) => ({ host, port: 7 })), { host: "a,b", port: "7" }],
])("reads %s", (url, endpoints, parameters) => {
  const parsed = parseDatabaseUrl(url);
  expect(parsed.endpoints).toEqual(endpoints);
  expect(Object.fromEntries(parsed.parameters)).toEqual(parameters);
});

it.each([
  ["host=db password=hunter2", "starts with postgres://"],
  ["postgres://u:hun/ter2@db/x", "%2F"],
  ["postgres://u:12/hunter2@db/x", "%2F"],
  ["postgres://u:12?hunter2@db/x", "%3F"],
  ["postgres://u:hun#ter2@db/x", "%23"],
  ["postgres://db:70000", "a port is from"],
  ["postgres://?host=a,b,c&port=1,2", "one for each host"],
  ["postgres://db?sslmod=require", '"sslmod", which is not supported (did you mean "sslmode"?)'],
  ["postgres://db?service=hunter2", '"service"'],
  ["postgres://db?sslmode=hunter2", "sslmode must be one of"],
  ["postgres://db?channel_binding=require", "channel_binding must be"],
  ["postgres://db?target_session_attrs=standby", "target_session_attrs must be"],
  ["postgres://db?connect_timeout=5s", "connect_timeout must be a whole number"],
])("refuses %s by name, and quotes no password", (url, cause) => {
  const complaint = complaintOf(() => parseDatabaseUrl(url));
  expect(complaint).toContain(cause);
  expect(complaint).not.toMatch(/hun|ter2/);
});
