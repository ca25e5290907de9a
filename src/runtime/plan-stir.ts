/** The certificates that STIR/SHAKEN settings name, in PEM. */
export interface StirPlan {
  readonly authorities: readonly string[];
  /** One for each NAP whose calls are signed. */
  readonly signers: readonly { readonly nap: string; readonly certificate: string; readonly key: string }[];
}
