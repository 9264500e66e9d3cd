import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { count } from "../../../../shared/basics/text.js";
import { lotsOf } from "../../../../shared/collection/accounts.js";
import type { Account } from "../../../../shared/protocol/ledger.js";
import { Button, Field, Toggle } from "../../common/controls.js";
import { Fold } from "../../common/fold.js";
import { Card, Notice, Stats } from "../../common/layout.js";
import { matching } from "../../common/lots.js";
import { useSomeOf } from "../../common/some-of.js";
import { buyersIn, totalOfAccounts } from "../billing.js";
import type { ResultProps } from "../hosting.js";
import { LinkBox, QrCode } from "../links.js";
import { OrganiserCard } from "../organiser-fields.js";
import { People } from "../people.js";
import { Doubles } from "../seats.js";
import { BuyerRow } from "./buyer-row.js";
import { Leftovers } from "./leftovers.js";

const MANY_BUYERS = 6;

const isToCollect = (account: Account): boolean => !account.collected && lotsOf(account).length > 0;
const isOpen = (account: Account): boolean => account.outstanding !== 0 || isToCollect(account);

function Reminders({ auction, view, hosting, owing }: ResultProps & { owing: Account[] }): JSX.Element | null {
  const [said, setSaid] = useState("");
  const reachable = owing.filter(({ name }) =>
    view.seats.some((seat) => seat.name === name && seat.email && seat.player !== "bot"),
  );
  if (!auction.sendsMail || reachable.length === 0) return null;
  const rest = owing.length - reachable.length;
  const remind = (): void => {
    if (!confirm(`Mail a reminder to pay to ${count(reachable.length, "person", "people")}?`)) return;
    hosting.command<{ queued: number }>("/mail/remind", {}, ({ queued }) =>
      setSaid(
        `${count(queued, "reminder is", "reminders are")} on the way.${rest > 0 ? ` ${count(rest, "other has", "others have")} no address.` : ""}`,
      ),
    );
  };
  return (
    <div class="row">
      <Button onClick={remind}>Remind those who have not paid</Button>
      <span role="status">{said}</span>
    </div>
  );
}

function Buyers({ buyers, ...props }: ResultProps & { buyers: Account[] }): JSX.Element {
  const [wanted, setWanted] = useState("");
  const [onlyOpen, setOnlyOpen] = useState(false);
  // A row must not vanish with its last tick, or the next would slide under her finger.
  const held = useRef(new Set<string>()).current;
  const fits = matching(wanted);
  const found = buyers.filter(
    (account) =>
      (!onlyOpen || isOpen(account) || held.has(account.name)) &&
      fits({ name: account.name, description: [account.reference, ...new Set(lotsOf(account))].join(" ") }),
  );
  if (onlyOpen) for (const { name } of found) held.add(name);
  else held.clear();
  const [shown, more] = useSomeOf(found, 100);
  return (
    <Card title="Buyers">
      <Doubles {...props} />
      {buyers.length > MANY_BUYERS && (
        <div class="with-button">
          <Field
            unlabelled
            label="Find a name, a lot or a reference"
            placeholder="Name, lot or reference"
            value={wanted}
            onInput={setWanted}
          />
          <Toggle checked={onlyOpen} onChange={setOnlyOpen}>
            Not done
          </Toggle>
        </div>
      )}
      {found.length === 0 && <p class="empty">{buyers.length === 0 ? "Nobody won anything." : "Nobody matches."}</p>}
      <ul class="rows buyers" hidden={found.length === 0}>
        {shown.map((account) => (
          <BuyerRow key={account.name} {...props} account={account} />
        ))}
      </ul>
      {more}
    </Card>
  );
}

/** The treasurer's page. */
export function CollectPage(props: ResultProps): JSX.Element {
  const { auction, hosting } = props;
  const buyers = buyersIn(props);
  const owing = buyers.filter(({ outstanding }) => outstanding > 0);
  const refunds = buyers.flatMap(({ outstanding }) => (outstanding < 0 ? -outstanding : []));
  const total = (amounts: number[]): string => totalOfAccounts(amounts, auction.currency);
  const figures: [string, string][] = [
    [`Outstanding, from ${count(owing.length, "buyer")}`, total(owing.map(({ outstanding }) => outstanding))],
    ["Paid", total(buyers.map(({ paid }) => paid))],
    ["Still to collect", count(buyers.filter(isToCollect).length, "buyer")],
  ];
  if (refunds.length > 0) figures.push(["To give back", total(refunds)]);
  const link = hosting.keys.host && hosting.link("host", hosting.keys.host).replace("#", "?view=collect#");
  const download = (name: string) => (): void => hosting.download(`/${name}.csv`, `${name}-${auction.id}.csv`);
  return (
    <div class="stack collect">
      <Card title="Collecting" featured>
        <Stats figures={figures} />
        <Notice>{buyers.length > 0 && !buyers.some(isOpen) && "Everything is paid and collected."}</Notice>
        <Reminders {...props} owing={owing} />
      </Card>
      <Buyers {...props} buyers={buyers} />
      <Leftovers {...props} />
      <People {...props} />
      <OrganiserCard {...props} />
      {link && (
        <Fold title="Collect on a phone">
          <QrCode link={link} label="QR code of this page" />
          <LinkBox label="It is a host link, so give it only to someone you trust" link={link} />
        </Fold>
      )}
      <div class="row">
        <Button onClick={download("accounts")}>Download the accounts</Button>
        <Button onClick={download("ledger")}>Download every entry</Button>
      </div>
      <p class="muted small">Your entries stand beside the result, which never changes and can still be audited.</p>
    </div>
  );
}
