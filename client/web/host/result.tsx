import type { JSX } from "preact";
import { resultWarnings, unsoldByReason } from "../../../shared/explain.js";
import { rulesOf } from "../../../shared/mechanisms/registry.js";
import { unitCount } from "../../../shared/protocol/market.js";
import type { AuctionResult } from "../../../shared/protocol/result.js";
import { amount, counted, listOf } from "../../../shared/text.js";
import { Button } from "../common/controls.js";
import { Card, Notice, Stats } from "../common/layout.js";
import { extentOfNames } from "../common/lots.js";
import { WelfareChart } from "./chart.js";
import type { HostProps } from "./lobby.js";

export function UnsoldCard({ unsold }: Pick<AuctionResult, "unsold">): JSX.Element {
  return (
    <Card title="Unsold">
      {unsold.length === 0 && <p class="empty">Every lot found an owner.</p>}
      {unsoldByReason(unsold).map(({ items, why }) => (
        <p key={why}>
          <strong>{extentOfNames(items)}</strong>, because {why}:{" "}
          <span class="muted">{listOf(counted(items), 100)}.</span>
        </p>
      ))}
    </Card>
  );
}

export function Result({ auction, view, hosting, result }: HostProps & { result: AuctionResult }): JSX.Element {
  const units = unitCount(auction.items);
  const { words, explainOutcome } = rulesOf(result);
  return (
    <>
      <Card title="Who gets what" featured>
        <Stats
          figures={[
            [
              `${units > auction.items.length ? "Units" : "Lots"} handed over`,
              `${(units - result.unsold.length).toLocaleString("en")} of ${units.toLocaleString("en")}`,
            ],
            ["Value created", amount(result.welfare)],
            [words.objective, amount(result.objective)],
            ["Payments", amount(result.revenue)],
          ]}
        />
        <p>{explainOutcome(result)}</p>
        {resultWarnings(result).map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}

        <table aria-label="Lots and payments by bidder">
          <thead>
            <tr>
              <th scope="col">Bidder and lots</th>
              <th scope="col" class="figure">
                Worth
              </th>
              <th scope="col" class="figure">
                Owes
              </th>
            </tr>
          </thead>
          <tbody>
            {result.bidders
              .toSorted((a, b) => Math.sign(b.items.length) - Math.sign(a.items.length))
              .map(({ name, items, value, payment }) => (
                <tr key={name}>
                  <td>
                    <strong>{name}</strong>
                    <div class="muted small">{counted(items).join(", ") || "Nothing"}</div>
                  </td>
                  <td class="figure">{value === null ? "Not stated" : amount(value)}</td>
                  <td class="figure">
                    <strong>{amount(payment)}</strong>
                  </td>
                </tr>
              ))}
          </tbody>
        </table>

        <div class="row">
          <Button onClick={() => hosting.download("/result.csv", `result-${auction.id}.csv`)}>Download CSV</Button>
          <Button onClick={() => hosting.download("/transcript", `transcript-${auction.id}.json`)}>
            Download transcript
          </Button>
        </div>
        <p class="muted small">
          With the transcript, anyone can audit the result by <code>lotwise verify</code>. It holds everyone’s bids.
        </p>
      </Card>
      <div class="columns">
        <Card title="How the search went">
          <WelfareChart history={view.history} />
        </Card>
        <UnsoldCard unsold={result.unsold} />
      </div>
    </>
  );
}
