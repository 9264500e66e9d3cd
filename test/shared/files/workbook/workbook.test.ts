import { readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { itemNames, MARKET, read, refuses, valuesOf } from "../samples.js";

const fixture = (name) => readFileSync(`test/fixtures/files/${name}.xlsx`);
const text = (content) => `<c t="inlineStr"><is><t>${content}</t></is></c>`;
const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
const row = (...cells) => `<row>${cells.join("")}</row>`;
const HEADER = row(text("Bidder"), text("A"), text("B"));
const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d\\-mmm"/><numFmt numFmtId="165" formatCode="[Red]0.00 &quot;days %&quot;"/></numFmts><cellXfs>${[0, 16, 164, 9, 165].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`;

function workbook(sheets, { strings = "", after = "", level = 6, book = "" } = {}) {
  const parts = {
    "xl/workbook.xml": `<workbook><sheets>${sheets.map((_, at) => `<sheet name="S${at}" r:id="r${at}"/>`).join("")}</sheets>${book}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${sheets.map((_, at) => `<Relationship Id="r${at}" Target="worksheets/s${at}.xml"/>`).join("")}</Relationships>`,
    "xl/styles.xml": STYLES,
    "xl/sharedStrings.xml": `<x:sst>${strings}</x:sst>`,
    ...Object.fromEntries(
      sheets.map((rows, at) => [
        `xl/worksheets/s${at}.xml`,
        `<worksheet><sheetData>${rows}</sheetData>${after}</worksheet>`,
      ]),
    ),
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), { level }),
  );
}
const annHas = (...cells) => workbook([HEADER + row(text("Ann"), ...cells)]);

// The second has an empty and a hidden sheet in front, a title, rich text, a formula and a currency format.
test.each(["openpyxl", "xlsxwriter"])("a workbook written by %s reads like its CSV", (name) => {
  expect(read(fixture(name))).toEqual({ format: "sheet", market: MARKET, warnings: [] });
});

test("a stored number is never in doubt, and says nothing of how text is written", () => {
  expect(valuesOf(read(annHas(number(1.234), number("0.30000000000000004", 4)), { decimal: "comma" }))).toEqual({
    Ann: { A: 1.234, B: 0.3 },
  });
  expect(() => read(annHas(number(1.5), text("1.234")))).toThrow(/cell C2 \("B"\): "1.234" could mean/);
});

test("a bid table may leave its last cells empty, and tick with TRUE", () => {
  const rows = row(...["Bidder", "Bid", "A", "B"].map(text)) + row(text("Ann"), number(5), '<c t="b"><v>1</v></c>');
  expect(read(workbook([rows])).market.bidders[0].valuation.bids).toEqual([{ items: ["A"], value: 5 }]);
});

test("a log may have dates in a column that is not used", () => {
  const rows =
    row(...["Time", "Name", "Item", "Bid"].map(text)) + row(number(46000, 1), text("Ann"), text("R&amp;D"), number(5));
  expect(valuesOf(read(workbook([rows])))).toEqual({ Ann: { "R&D": 5 } });
});

test("a word's reading is no part of it, and escapes are undone", () => {
  const strings = "<x:si><x:t>机_x000D_</x:t><x:rPh><x:t>ツクエ</x:t></x:rPh></x:si>";
  const rows = row(text("Bidder"), '<c t="s"><v>0</v></c>') + row(text("Ann"), number(1));
  expect(itemNames(read(workbook([rows], { strings })))).toEqual(["机"]);
});

test("other sheets, hidden rows and merged numbers get a warning each", () => {
  const rows = `${HEADER}<row hidden="1">${text("Ann")}${number(9)}</row>`;
  expect(read(workbook([rows, HEADER], { after: '<mergeCell ref="B2:C2"/>' })).warnings).toEqual(
    [/only the sheet "S0"/, /hidden rows/, /merged cells/].map((pattern) => expect.stringMatching(pattern)),
  );
});

test("a cover page is passed over", () => {
  const sheets = [row(text("Spring sale")), HEADER + row(text("Ann"), number(9))];
  expect(valuesOf(read(workbook(sheets)))).toEqual({ Ann: { A: 9 } });
});

test("a changed digit is noticed", () => {
  const bytes = workbook([HEADER + row(text("Ann"), number(777))], { level: 0 });
  bytes.write("778", bytes.indexOf("777"));
  expect(() => read(bytes)).toThrow(/damaged/);
});

test("a zip bomb is refused, even if it lies about its size", () => {
  const bomb = workbook([" ".repeat(65 * 2 ** 20)], { level: 1 });
  expect(() => read(bomb)).toThrow(/unpacks to more than the limit of 64 MiB/);
  bomb.writeUInt32LE(100, bomb.indexOf("xl/worksheets/s0.xml") - 8);
  bomb.writeUInt32LE(100, bomb.lastIndexOf("xl/worksheets/s0.xml") - 22);
  expect(() => read(bomb)).toThrow(/unpacks to more than the limit of 64 MiB/);
});

refuses([
  [annHas(number(46143, 1)), /cell B2 \("A"\): this cell is formatted as a date/],
  [annHas(number(46143, 2)), /formatted as a date/],
  [annHas(number(0.5, 3)), /formatted as a percentage/],
  [annHas("<c><f>1+1</f><v/></c>"), /cell B2 .*no stored result/],
  [annHas('<c t="e"><f>1/0</f><v>#DIV/0!</v></c>'), /cell B2 .*ends in an error/],
  [annHas(number(-1)), /cell B2 .*negative/],
  [annHas('<c t="s"><v>7</v></c>'), /damaged/],
  [annHas(text("&unknown;")), /damaged/],
  [workbook([""]), /no visible sheet .* holds a table/],
  [workbook([HEADER + row('<c r="XFD1"><v>1</v></c>').repeat(2000)]), /as text, this sheet is larger than the limit/],
  [
    workbook([HEADER + Array.from({ length: 2001 }, (_, at) => row(text(`b${at}`))).join("")]),
    /row 2002: .*at most 2000 bidders/,
  ],
  [fixture("openpyxl").subarray(0, 3000), /damaged or cut short/],
  [zipSync({ "content.xml": strToU8("<a/>") }), /a workbook other than .xlsx/],
]);

test("a formula's 0 is no result while the workbook asks to be calculated", () => {
  const rows = (value) => [HEADER + row(text("Ann"), `<c><f>2*20</f><v>${value}</v></c>`, number(3))];
  const book = '<calcPr fullCalcOnLoad="1"/>';
  expect(() => read(workbook(rows(0), { book }))).toThrow(/cell B2 .*formula has no stored result/);
  expect(valuesOf(read(workbook(rows(40), { book })))).toEqual({ Ann: { A: 40, B: 3 } });
  expect(valuesOf(read(workbook(rows(0))))).toEqual({ Ann: { B: 3 } });
});

test("a cell that is written twice counts once", () => {
  const twice = (type) => `<c ${type}><v>40</v><is><t>40</t></is></c>`;
  expect(valuesOf(read(annHas(twice('t="inlineStr"'), twice(""))))).toEqual({ Ann: { A: 40, B: 40 } });
});

test("a date is no lot's name, and a form's times are no bids", () => {
  const date = (moment) => `<c t="d"><v>${moment}</v></c>`;
  const dated = row(text("Bidder"), date("2026-05-01T00:00:00")) + row(text("Ann"), number(5));
  expect(() => read(workbook([dated]))).toThrow(/cell B1: this cell is formatted as a date/);
  const answer = (days, bid) => row(number(days, 1), text("Ann"), number(bid));
  const form = row(...["Completion time", "Name", "A"].map(text)) + answer(46_000.6, 7) + answer(46_000.5, 9);
  expect(valuesOf(read(workbook([form])))).toEqual({ Ann: { A: 7 } });
});

test("the parts are found by their relationships", () => {
  const links = (...all) =>
    `<Relationships>${all.map(([type, target], at) => `<Relationship Id="r${at}" Type="x/${type}" Target="${target}"/>`).join("")}</Relationships>`;
  const parts = {
    "_rels/.rels": links(["officeDocument", "/book/main.xml"]),
    "book/main.xml": '<workbook><sheets><sheet name="S" r:id="r0"/></sheets></workbook>',
    "book/_rels/main.xml.rels": links(["worksheet", "../data/my%20sheet.xml"], ["sharedStrings", "texts.xml"]),
    "book/texts.xml": "<sst><si><t>Ann</t></si></sst>",
    "data/my sheet.xml": `<worksheet><sheetData>${HEADER}${row('<c t="s"><v>0</v></c>', number(5))}</sheetData></worksheet>`,
  };
  const bytes = zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
  expect(valuesOf(read(bytes))).toEqual({ Ann: { A: 5 } });
});

test("a list of the sheets, as Numbers puts in front, is passed over, and any sheet can be asked for", () => {
  const contents =
    row(text("Numbers Sheet Name"), text("Excel Worksheet Name")) +
    row(text("Bids"), text("S1")) +
    row(text("Old"), text("S2"));
  const bytes = workbook([contents, ...[5, 6].map((bid) => HEADER + row(text("Ann"), number(bid)))]);
  expect(valuesOf(read(bytes))).toEqual({ Ann: { A: 5 } });
  expect(valuesOf(read(bytes, { sheet: "s2" }))).toEqual({ Ann: { A: 6 } });
  expect(() => read(bytes, { sheet: "X" })).toThrow(/no sheet "X". The visible ones are "S0", "S1" and "S2"/);
});
