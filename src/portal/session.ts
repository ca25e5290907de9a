/** What every page knows. */
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Level, Section } from "../../schemas/user-group.js";
import type { SystemStatus } from "../client/types.js";
import type { Done } from "./api.js";

export interface Login {
  readonly user: string;
  /** Present if one let the user in. */
  readonly login_server?: string;
  readonly system: string;
  readonly rights: Readonly<Record<Section, Level>>;
}

export interface Session extends Login {
  /** The chosen one, which need not be the one that serves the portal. */
  readonly system: string;
  /** Absent without the right to read it. */
  readonly status: SystemStatus | undefined;
  /** The one being worked on. */
  readonly configuration: string;
  readonly mayRead: (section: Section) => boolean;
  readonly mayWrite: (section: Section) => boolean;
  /** Shows the server's reply to a change, and reloads what the frame shows. */
  readonly report: (done: Done) => void;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = useContext(SessionContext);
  if (!session) throw new Error("a page is shown outside the frame");
  return session;
}
