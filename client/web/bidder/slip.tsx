import type { JSX } from "preact";
import { counted } from "../../../shared/basics/text.js";
import { money, owesOf } from "../../../shared/money/money.js";
import type { Receipt } from "../../../shared/protocol/result.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import { markedName } from "../../../shared/words/explain.js";

/** Seen only on paper. She hands it to others, so it leaves out what the lots are worth to her. */
export function Slip({ auction, receipt }: { auction: Announcement; receipt: Receipt }): JSX.Element {
  const { result, currency } = receipt;
  const row = (label: string, value: number): JSX.Element => (
    <tr>
      <th scope="row">{label}</th>
      <td class="figure">{money(value, currency)}</td>
    </tr>
  );
  return (
    <section class="own-slip stack">
      <p>{auction.name}</p>
      <h2>Slip for {markedName(result)}</h2>
      <ul class="rows">
        {counted(result.items).map((lot) => (
          <li key={lot}>{lot}</li>
        ))}
      </ul>
      <table>
        {result.split && (
          <tbody>
            {row("Reserves (the seller’s lowest prices)", result.split.reserves)}
            {row("On top of the reserves", result.split.others)}
          </tbody>
        )}
        <tfoot>{row("To pay", owesOf(result, receipt))}</tfoot>
      </table>
      <p class="small">Auction {auction.id}. This slip is not proof of payment.</p>
    </section>
  );
}
