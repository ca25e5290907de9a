/** What `/registrations` takes and gives. */

/** One contact of one user. */
export type PhoneRegistration = {
  user: string;
  /** The domain_name. */
  domain: string;
  contact: string;
  nap: string;
  /** Where its REGISTER came from. */
  address: string;
  port: number;
  transport: string;
  /** Its Contact names another address than the one that it came from. */
  behind_nat: boolean;
  user_agent: string;
  /** Seconds. 0 during the domain's grace time. */
  expires_in: number;
  q?: number;
  /** The NAP of the registrar that holds it too. */
  registrar?: string;
  /** In a cluster, the node that it registered at. */
  system?: string;
};

export type RegistrationFilter = {
  /** Any part of the user. */
  user?: string;
  /** A domain_name, or the name of a registration domain. */
  domain?: string;
  nap?: string;
  /** The start of the source address. */
  address?: string;
  /** Any part of the User-Agent. */
  user_agent?: string;
};

export type RegistrationPage = {
  registrations: PhoneRegistration[];
  /** How many match, on all pages. */
  total: number;
  /** The `cursor` of the next page. */
  next: string | null;
  /** Names each node of a cluster that could not be asked. */
  warnings?: { path: string; message: string }[];
};
