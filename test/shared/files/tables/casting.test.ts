import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { readAuctionWith } from "../../../../shared/files/reader.js";
import { readingInWords } from "../../../../shared/words/reading.js";
import { itemNames, read, refuses, valuesOf } from "../samples.js";

const VALUES = { Ada: { Canoe: 120, Tent: 30 }, Ben: { Canoe: 90, Tent: 45 } };
const withColumn = (heading, ada, ben) => `Bidder,Canoe,Tent,${heading}\nAda,120,30,${ada}\nBen,90,45,${ben}\n`;
const withRow = (row) => `Bidder,Canoe,Tent\nAda,120,30\nBen,90,45\n${row}\n`;

describe("what is no lot and no bidder is left out, and named", () => {
  test.each([
    withColumn("Phone number", 5550101, 5550102),
    withColumn("Puhelin", "+358 40 123456", "+358 40 654321"),
    withColumn("Kontakt", "07700900123", "07700900456"),
    withColumn("Membership no.", 4711, 815),
    withColumn("Total bid (€)", 150, 135),
    withColumn("Highest offer made", 120, 90).replace("45,90", "95,95").replace("90,95,95", "90,45,90"),
    withColumn("Where to deliver", "12 High Street", "3 Mill Road"),
    withColumn("Aika", "5.2.2026 10:00", "5.2.2026 10:05"),
    withColumn("I accept the terms", "Yes", "Yes"),
    withRow("Total bids,210,75"),
    withRow(",210,75"),
    withRow("Retail value:,300,80"),
    withRow("Bid increment,10,5"),
  ])("%j", (text) => {
    const found = read(text);
    expect([itemNames(found), valuesOf(found)]).toEqual([["Canoe", "Tent"], VALUES]);
    expect(found.warnings).toEqual([expect.stringMatching(/ignored/)]);
  });
});

test.each([
  "Reserve (£)",
  "Starting bid:",
  "MINIMUM BID £",
  "Reserve price in GBP",
  "Reserve, per unit",
  "Mindestgebot",
])("%j sets the reserves", (name) =>
  expect(read(withRow(`"${name}",100,40`)).market.items.map(({ reserve }) => reserve)).toEqual([100, 40]),
);

test.each(["Budget €", "Budget (EUR):", "Your total budget *", "What is your budget?"])(
  "%j is the budget",
  (heading) => {
    expect(read(withColumn(heading, 130, 100)).market.bidders[0].valuation).toMatchObject({ budget: 130 });
  },
);

describe("a doubtful role is a question, and its answer is taken", () => {
  test.each([
    [withColumn("Yhteensä", 150, 135), "Yhteensä", /is the sum of the other columns/],
    [withColumn("Puhelin", 5550101, 5550177), "Puhelin", /looks like phone numbers/],
    [withColumn("Kyltti", 101, 102), "Kyltti", /looks like paddle/],
    [withColumn("Total spend", 130, 100), "Total spend", /does not look like a lot/],
    [withColumn("Phone", 200, 180), "Phone", /is "Phone" a lot/],
    [withRow("Yhteensä,210,75"), "Yhteensä", /is the sum of the other rows/],
    [withRow("Paras,120,45"), "Paras", /is the maximum of the other rows/],
    [withRow("Lowest acceptable price,100,40"), "Lowest acceptable price", /a bidder/],
    ["Bidder,Canoe,Tent\nPaikat,2,1\nAda,120,30\nBen,90,45\n", "Paikat", /how many there are/],
  ])("%j", (text, name, question) => {
    expect(() => read(text)).toThrow(question);
    expect(() => read(text)).toThrow(`--role "${name}=`);
    const found = read(text, { roles: { [name]: "ignore" } });
    expect([itemNames(found), valuesOf(found)]).toEqual([["Canoe", "Tent"], VALUES]);
    const kept = read(text, { roles: { [name]: "lot" } }).market;
    expect(kept.items.length + kept.bidders.length).toBe(5);
  });
});

test("bidders who agree, identical lots and round amounts raise no question", () => {
  for (const text of [
    "Bidder,A,B,C\nAda,50,50,50\nBen,50,50,50\nCy,50,50,50\n",
    "Bidder,A,B,C\nAda,30,30,30\nBen,20,20,20\nCy,40,40,40\n",
    "Bidder,A\nAda,10\nBen,20\nCy,30\n",
    "Bidder,Total Recall DVD,Table,Chanel No 5\nAda Price,10,25,31\nMax,20,10,45\n",
    "Bidder,Rumah,Sepeda\nAda,250000000,1500000\nBen,275000000,1250000\n",
  ])
    expect(read(text).warnings, text).toEqual([]);
});

test("any language of headings can be read by its roles", () => {
  const log = "Nimi;Kohde;Tarjous;Pohjahinta\nAda;Canoe;120;100\nBen;Canoe;90;100\nAda;Tent;30;\nBen;Tent;45;\n";
  const roles = { nimi: "bidder", Kohde: "item", "column 3": "bid", Pohjahinta: "Reserve" };
  expect(read(log, { roles })).toMatchObject({
    format: "bid-log",
    market: { items: [{ reserve: 100 }, { reserve: 0 }] },
  });
  expect(valuesOf(read(log, { roles }))).toEqual(VALUES);
  expect(() => read("Nimi;Kohde;Tarjous\nAda;Canoe;120\nBen;Tent;90\n")).toThrow(
    /does "Kohde" name the lot of each row/,
  );
  expect(read("Kohde;Pohjahinta\nCanoe;100\n", { roles: { Pohjahinta: "reserve" } }).format).toBe("catalogue");
  expect(itemNames(read("1,2\n3,4\nAda,9\n", { roles: { "row 2": "header", "column 1": "bidder" } }))).toEqual(["4"]);
});

test("a correction is never passed over", () => {
  const text = withRow("Cy,1,7");
  expect(() => read(text, { roles: { Canou: "ignore" } })).toThrow(/no such column or row. Did you mean "Canoe"/);
  expect(() => read(text, { roles: { Canoe: "ignor" } })).toThrow(/"ignor" is not a role. Did you mean "ignore"/);
  expect(() => read(text, { roles: { Cy: "budget" } })).toThrow(/"Cy" is a row, so its role cannot be budget/);
  expect(() => read(text, { roles: { Tent: "supplier" } })).toThrow(/cannot have a column with the role supplier/);
  expect(() => read('{"items":["A"],"bidders":[]}', { roles: { A: "ignore" } })).toThrow(/no such column/);
});

test("the reading is told, also of a table that is refused", () => {
  const text = `Spring sale\n${withColumn("Budget €", 130, 100)}Reserve,100,40\n`;
  const { reading, market } = readAuctionWith({}, text, {});
  expect(reading.columns.map(({ role }) => role)).toEqual(["bidder", "lot", "lot", "budget"]);
  expect(reading.rows.map(({ role }) => role)).toEqual(["ignore", "header", "data", "data", "reserve"]);
  expect(readingInWords("sheet", reading, market)).toBe(
    'Read as a sheet, with 2 lots (Canoe and Tent) and 2 bidders (Ada and Ben). Budgets: column "Budget €". Reserves: row 5.',
  );
  const shown = [];
  expect(() => readAuctionWith({}, withColumn("X", 150, 135), { onReading: (each) => shown.push(each) })).toThrow();
  expect(shown[0].columns[3].question).toMatch(/is the sum/);
});

describe("the exports of forms", () => {
  const google = "Timestamp,Email Address,First name,Last name,Your bids [Canoe],Your bids [Tent]\n";
  const ada = "5/2/2026 10:00:00,ada@example.org,Ada,Ng,120,30\n";
  const ben = "5/2/2026 10:05:00,ben@example.org,Ben,Ode,90,45\n";
  const earlier = "5/2/2026 9:00:00,ADA@example.org,Ada,Ng,500,5\n";
  const standard =
    "Start Date,End Date,Response Type,IP Address,Progress,Duration (in seconds),Finished,Recorded Date,Response ID,Recipient Last Name,Recipient First Name,Recipient Email,External Data Reference,Location Latitude,Location Longitude,Distribution Channel,User Language";
  const response = (type, answers) =>
    `2026-02-05 10:00:00,2026-02-05 10:01:00,${type},192.0.2.1,100,61,True,2026-02-05 10:01:01,R_1a,,,,,51.5,-0.1,anonymous,EN,${answers}\n`;
  test.each(
    Object.entries({
      Google: google + ada + ben,
      "with a second submission": google + earlier + ada + ben,
      "sorted newest first": (google + ben + ada + earlier).replaceAll("5/2/", "25/2/"),
      "Microsoft, anonymous":
        "ID,Start time,Completion time,Email,Name,Last modified time,Name2,Canoe,Tent\n1,5/2/26 10:00:00,5/2/26 10:01:10,anonymous,,,Ada Ng,120,30\n2,5/2/26 10:05:00,5/2/26 10:06:30,anonymous,,,Ben Ode,90,45\n",
      Qualtrics: [
        `${standard.replace(/ \(.*\)| /g, "")},Q1,Q2_1,Q2_2\n`,
        `${standard},What is your name?,What do you bid? - Canoe,What do you bid? - Tent\n`,
        `${Array(20).fill('"{""ImportId"":""x""}"')}\n`,
        response("Survey Preview", "Test,999,999"),
        response("IP Address", "Ada Ng,120,30"),
        response("IP Address", "Ben Ode,90,45"),
      ].join(""),
    }),
  )("%s", (_, text) => expect(valuesOf(read(text))).toEqual({ "Ada Ng": VALUES.Ada, "Ben Ode": VALUES.Ben }));

  test("a person keeps her address", () => expect(read(google + ada).market.bidders[0].email).toBe("ada@example.org"));

  refuses([
    [google + earlier + ada.replace(",30", ","), /line 2: "Ada Ng" answered again on line 3, without this bid on/],
    [google + earlier.replace("ADA@", "other@") + ada, /"Ada Ng" is also on line 2/],
    [google + earlier.replace("5/2/2026 9:00:00", "today") + ada, /the times do not say/],
  ]);
});

test("a charity's catalogue gives its lots, reserves and categories", () => {
  const text =
    "Lot #,Title,Donor,Category,Value ($),Starting bid ($),Increment\n07,Hamper,Deli,Food,80,25,5\n8,Hamper,Farm,Food,60,20,5\n9,Canoe,,,300,100,10\n";
  expect(read(text).market).toEqual({
    items: [
      { name: "Hamper (#7)", number: "7", category: "Food", reserve: 25 },
      { name: "Hamper (#8)", number: "8", category: "Food", reserve: 20 },
      { name: "Canoe", number: "9", reserve: 100 },
    ],
    bidders: [],
  });
  expect(read("Auction item,Starting bid\nCanoe,100\n").format).toBe("catalogue");
  expect(read("Prize,Opening bid\nCanoe,100\n").format).toBe("catalogue");
});

test("07, 7 and #7 are one lot", () => {
  expect(valuesOf(read("Name,Lot number,Bid\nAda,07,50\nBen,7,40\nCy,#7,10\n"))).toEqual({
    Ada: { "07": 50 },
    Ben: { "07": 40 },
    Cy: { "07": 10 },
  });
});

refuses([
  ["Bidder,07,7\nAda,1,2\n", /two items are called "7"/],
  ["Lot,Reserve\n07,1\n#7,2\n", /"#7" is also on line 2/],
  ["Bidder,Stall,Offer\nAda,12,60\nBen,12,40\n", /"Stall" numbers the lot and "Offer" is the bid/],
  ["Bidder,Canoe,Tent\nAda,1.200 €,90 €\nBen,850 €,120 €\n", /"1.200 €" could mean 1.2 or 1200/],
  ["Bidder,Ticket\nAda,$30 @ 2\nQuantity,36\n", /"\$30" is an amount of money, and a count belongs here/],
  ["Bidder,Canoe,Tent\nAda,€120,£30\n", /line 2, column 3 .*two currencies/],
  ["Bidder,Canoe (€),Tent (£)\nAda,120,30\n", /two currencies/],
]);

test("no change of encoding, separator or layout changes what any table says", () => {
  const tables = [
    [
      {},
      [
        ["Bidder", "Café", "Tent", "Budget"],
        ["Zoë", 1234.5, 30, 1250.75],
        ["Ben", 90, "", ""],
        ["Reserve", 10.5, "", ""],
      ],
    ],
    [
      {},
      [
        ["Bidder", "Item", "Bid"],
        ["Zoë", "Café", 1234.5],
        ["Ben", "Café", 90],
        ["Ben", "Tent", 4.25],
      ],
    ],
    [
      {},
      [
        ["Bidder", "Bid", "Café", "Tent"],
        ["Zoë", 1234.5, "1", "0"],
        ["Ben", 90, "1", "1"],
      ],
    ],
    [
      {},
      [
        ["Item", "Description", "Quantity", "Reserve"],
        ["Café", "Warm, dry; snug", "40", 1234.5],
        ["Tent", "", "", 3],
      ],
    ],
    [
      { buy: true },
      [
        ["Item", "Quantity", "Ceiling", "Zoë", "Ben"],
        ["Café", "5000", "", 0.42, 1234.5],
        ["Tent", "20", 9, 8.5, ""],
      ],
    ],
  ];
  const style = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t", "|"),
    locale: fc.constantFrom("en", "de", "de-CH"),
    money: fc.constantFrom({}, { style: "currency", currency: "EUR" }, { useGrouping: false }),
    encoding: fc.constantFrom("utf8", "utf16", "windows-1252"),
    title: fc.constantFrom([], [["Spring 2026"]], [["Name:", "Spring sale"], []]),
    heading: fc.constantFrom("", ":", " *"),
    margin: fc.constantFrom([], [""]),
    end: fc.constantFrom("\n", "\r\n", "\n\n"),
  });
  const write = ([header, ...rows], { delimiter, locale, money, encoding, title, heading, margin, end }) => {
    const cell = (value) => (typeof value === "number" ? value.toLocaleString(locale, money) : value);
    const quoted = (text) => (text.includes(delimiter) ? `"${text}"` : text);
    const known = (text) => (/^(Café|Tent|Zoë|Ben)$/.test(text) ? text : text.toUpperCase() + heading);
    const lines = [...title, header.map(known), ...rows].map((row) =>
      [...margin, ...row].map(cell).map(quoted).join(delimiter),
    );
    return iconv.encode(lines.join(end) + end, encoding);
  };
  for (const [options, table] of tables) {
    const plain = {
      delimiter: "\t",
      locale: "en",
      money: { useGrouping: false },
      encoding: "utf8",
      title: [],
      heading: "",
      margin: [],
      end: "\n",
    };
    const { market, format } = read(write(table, plain), options);
    fc.assert(
      fc.property(style, (how) => void expect(read(write(table, how), options)).toMatchObject({ market, format })),
      { seed: 22, numRuns: 120 },
    );
  }
});

test("what Korean and Hong Kong Windows write is read", () => {
  for (const [name, written, encoding] of [
    ["똠방각하", "cp949", "euc-kr"],
    ["嘅啲", "big5hkscs", "big5"],
  ])
    expect(itemNames(read(iconv.encode(`Bidder,${name}\nAda,5\n`, written), { encoding }))).toEqual([name]);
});
