import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import busRoutes from "../../../examples/bus-routes.csv?raw";
import harbourBerths from "../../../examples/harbour-berths.json?raw";
import marketStalls from "../../../examples/market-stalls.csv?raw";
import { Choices, Field } from "../common/controls.js";
import { Card } from "../common/layout.js";
import { fromFile, type Source, SourceNotices, useFileSource } from "./file-source.js";
import { fromTypedLots, withoutValues, withPeople } from "./typed-source.js";

const WAYS = [
  { value: "form", title: "Type the lots", notes: ["A lot is anything that people can bid on."] },
  { value: "file", title: "Use a file or paste", notes: ["A sheet of lots or of bids: CSV, Excel, CATS or JSON."] },
  { value: "example", title: "Start from an example", notes: ["Comes with bots: computer players to bid against."] },
] as const;

const EXAMPLES = [
  { value: harbourBerths, title: "Harbour berths", notes: ["8 lots, and five clubs and firms with different needs."] },
  { value: marketStalls, title: "Market stalls", notes: ["6 pitches, and traders with budgets and limits."] },
  { value: busRoutes, title: "Bus routes", notes: ["5 routes that are worth more in packages."] },
];

/** `forReal` leaves out all that would bring bots. */
export function SourceCard({ forReal, onSource }: { forReal: boolean; onSource(source: Source): void }): JSX.Element {
  const ways = WAYS.filter(({ value }) => !forReal || value !== "example");
  const [chosen, setWay] = useState<(typeof WAYS)[number]["value"]>("form");
  const way = ways.some(({ value }) => value === chosen) ? chosen : "form";
  const [lots, setLots] = useState("");
  const [people, setPeople] = useState("");
  const [example, setExample] = useState(EXAMPLES[0].value);
  const [fileFields, file] = useFileSource(
    "A list of lots has the headings Item, Description, Quantity and Reserve. A table of bids has a row for each bidder.",
  );

  const read = useMemo((): Source => {
    if (way === "form") return fromTypedLots(lots);
    if (way === "file") return file;
    return fromFile(
      { content: example, fileName: "The example" },
      EXAMPLES.find(({ value }) => value === example)?.title,
    );
  }, [way, lots, example, file]);
  const source = useMemo(() => withPeople(forReal ? withoutValues(read) : read, people), [read, people, forReal]);
  useEffect(() => onSource(source), [source]);

  return (
    <Card title="2. What is on offer, and to whom?">
      <Choices label="Where do the lots come from?" value={way} options={ways} onChange={setWay} />
      {way === "example" && <Choices label="Which example?" value={example} options={EXAMPLES} onChange={setExample} />}
      {way === "file" && fileFields}
      <div class="columns">
        {way === "form" && (
          <Field
            kind="lines"
            label="Lots, one to a line"
            placeholder={"North quay\nSouth quay\nBoat shed"}
            hint="Name identical things once. You give their quantity below."
            value={lots}
            onInput={setLots}
          />
        )}
        <Field
          kind="lines"
          rows={way === "form" ? undefined : 3}
          label="People to invite, one to a line"
          placeholder={"Ann Lee <ann@example.org>\nBo"}
          hint="Optional. Each gets a private link. Only you see the addresses. People can also join by a shared link or a short code."
          value={people}
          onInput={setPeople}
        />
      </div>
      <SourceNotices {...source} />
    </Card>
  );
}
