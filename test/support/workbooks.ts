import { deflateRawSync, gzipSync } from "node:zlib";

function numbers(...fields) {
  return Buffer.concat(
    fields.map(([value, size]) => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntLE(value, 0, size);
      return bytes;
    }),
  );
}

/** A ZIP archive of these texts. `sizes` states other unpacked sizes than the true ones. */
export function zipOf(parts, sizes = {}) {
  const bodies = [];
  const directory = [];
  let offset = 0;
  for (const [name, text] of Object.entries(parts)) {
    const packed = deflateRawSync(text);
    const checksum = gzipSync(text).subarray(-8).readUInt32LE();
    const size = sizes[name] ?? Buffer.byteLength(text);
    const shared = numbers([20, 4], [8, 2], [0, 4], [checksum, 4], [packed.length, 4], [size, 4], [name.length, 4]);
    const body = Buffer.concat([Buffer.from("PK\x03\x04"), shared, Buffer.from(name), packed]);
    directory.push(Buffer.from("PK\x01\x02\x14\0"), shared, Buffer.alloc(10), numbers([offset, 4]), Buffer.from(name));
    bodies.push(body);
    offset += body.length;
  }
  const listing = Buffer.concat(directory);
  const end = numbers([0, 4], [bodies.length, 2], [bodies.length, 2], [listing.length, 4], [offset, 4], [0, 2]);
  return Buffer.concat([...bodies, listing, Buffer.from("PK\x05\x06"), end]);
}

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
const relations = (targets) =>
  `<Relationships>${targets.map(([type, target], at) => `<Relationship Id="r${at}" Type="http://a/${type}" Target="${target}"/>`).join("")}</Relationships>`;

/**
 * An .xlsx of sheets by name, each its rows or its XML. A cell is text, a number, or [number, format], where the format
 * is a code or the number of a built-in one.
 */
export function workbookOf(sheets, { hidden = [], is1904 = false, sizes = {} } = {}) {
  const strings = [];
  const formats = [0];
  const cellOf = (cell) => {
    if (typeof cell === "string") return `<c t="s"><v>${strings.push(cell) - 1}</v></c>`;
    const [value, format = 0] = [cell].flat();
    return `<c s="${formats.push(format) - 1}"><v>${value}</v></c>`;
  };
  const xmlOf = (rows) =>
    `<sheetData>${rows.map((row) => `<row>${row.map(cellOf).join("")}</row>`).join("")}</sheetData>`;
  const names = Object.keys(sheets);
  const parts = Object.values(sheets).map((rows, at) => [
    `xl/sheet${at}.xml`,
    `<worksheet>${typeof rows === "string" ? rows : xmlOf(rows)}</worksheet>`,
  ]);
  const listed = names.map(
    (name, at) => `<sheet name="${name}" r:id="r${at}" state="${hidden.includes(name) ? "hidden" : "visible"}"/>`,
  );
  const codes = formats.map((code, at) => `<numFmt numFmtId="${200 + at}" formatCode="${escaped(String(code))}"/>`);
  const styles = formats.map((format, at) => `<xf numFmtId="${typeof format === "string" ? 200 + at : format}"/>`);
  const files = {
    "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook><workbookPr date1904="${is1904}"/><sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relations([
      ...names.map((_name, at) => ["worksheet", `sheet${at}.xml`]),
      ["sharedStrings", "/xl/strings.xml"],
      ["styles", "styles.xml"],
    ]),
    "xl/strings.xml": `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join("")}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts>${codes.join("")}</numFmts><cellXfs>${styles.join("")}</cellXfs></styleSheet>`,
    ...Object.fromEntries(parts),
  };
  return zipOf(files, sizes);
}
