import { reference, text } from "./kit.js";

export const napColumns = {
  priority: text("Priority of routes to this NAP that have none of their own. Lower is tried first."),
  weight: text("Weight of routes to this NAP that have none of their own."),
  route_groups: text(
    "Comma-separated names of route groups. Calls from this NAP skip any route whose route_group is set and has none of them.",
  ),
  called_pre_remap: text("Rewrites the called number of calls from this NAP before routing: /regex/replacement/.", {
    format: "number-remap",
  }),
  routesets_digitmap: reference(
    "file_dbs/*/routesets_digitmaps",
    "A digit map, which gives each call a label by its prefix. The maps of all NAPs are merged.",
  ),
  routesets_definition: reference(
    "file_dbs/*/routesets_definitions",
    "File of the labels that this NAP serves. Each of its rows is a route to this NAP.",
  ),
  black_white_list: reference(
    "file_dbs/*/custom_files",
    "File of barred and allowed prefixes for calls from this NAP. Needs the filter black_white_listing.",
  ),
};

export const napColumnsValuesSchema = {
  type: "object",
  properties: napColumns,
  additionalProperties: text("Value of a column."),
  "x-columns": "nap_columns",
} as const;
