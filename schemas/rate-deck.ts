/** What rate decks add to the tree. */
import type { FromSchema } from "json-schema-to-ts";
import { type } from "./element-type.js";
import { choice, content, element, group, integer, name, reference, text } from "./kit.js";

export const rateDeckSchema = element({
  name: name("File name."),
  content: content("A carrier's or customer's rates: CSV with a prefix and a rate per minute in each row."),
  columns: group(
    "Which column of the file holds what, by the titles in its header row. Needed only where the titles leave a doubt.",
    {
      prefix: text("Title of the column with prefixes of the called number."),
      country_code: text("Title of the column with digits that go before each of the row's prefixes."),
      rate: text("Title of the column with the rate per minute."),
      destination: text("Title of the column with the name of the destination."),
      effective: text("Title of the column that says when the rate starts."),
      expires: text("Title of the column that says when the rate ends."),
      increment: text("Title of the column with the billing increment in seconds, such as 60/60 or 6."),
      minimum: text("Title of the column with the first increment in seconds, if that has its own."),
      connection_fee: text("Title of the column with the fee for each answered call."),
      calling_prefix: text("Title of the column with prefixes of the calling numbers that the rate is for."),
      status: text("Title of the column that says whether the prefix is blocked or deleted."),
    },
  ),
  prefix_remap: text("Rewrites each prefix in the file to the form that routes see, such as /^00// or /^/1/.", {
    format: "number-remap",
  }),
  currency: text("Currency of the rates, as a code such as USD. Empty takes it from the file.", { maxLength: 16 }),
  date_order: choice("How 03/04/2027 is read. auto goes by the deck's other dates, and refuses if they do not tell.", [
    "auto",
    "dmy",
    "mdy",
  ]),
  time_zone: text("Zone of the dates and times that name none.", { format: "time-zone", default: "UTC", minLength: 1 }),
});
export type RateDeckSettings = FromSchema<typeof rateDeckSchema>;

export const rateDeckFiles = { rate_decks: type("Rate deck", rateDeckSchema, "file_db") };

export const napRates = group("The rate decks of this NAP.", {
  cost: reference("file_dbs/*/rate_decks", "What calls to this NAP cost us."),
  price: reference("file_dbs/*/rate_decks", "What we charge for calls from this NAP."),
});

export const marginSettings = {
  minimum_margin_percent: integer(
    "The share of a call's price that the filter minimum_margin wants left after its cost. Below 0 allows a loss.",
    0,
    -1000,
    100,
  ),
};
