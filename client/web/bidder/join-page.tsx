import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { count } from "../../../shared/basics/text.js";
import type { IssuedSeat } from "../../../shared/protocol/http.js";
import { type Address, linkTo } from "../../../shared/protocol/links.js";
import type { Announcement, JoinView } from "../../../shared/protocol/views.js";
import { api, sentence } from "../common/api.js";
import { Button } from "../common/controls.js";
import { Fold } from "../common/fold.js";
import { Card, DeadEnd, Loading, Notice, Page } from "../common/layout.js";
import { brandOf } from "../common/organiser.js";
import { keep, recall } from "../common/storage.js";
import { hasPhotos, LotList } from "./catalogue.js";
import { AboutAuction } from "./closing.js";
import { JoinForm } from "./join-form.js";
import { rememberJoined, seatsJoined } from "./joined.js";
import { LostLink } from "./way-back.js";
import { isUnattended } from "./who-bids.js";

export function JoinPage({ address }: { address: Address }): JSX.Element {
  const path = `/auctions/${address.auction}`;
  const [found, setFound] = useState<{ auction?: Announcement; state?: JoinView; fault?: string }>({});
  useEffect(() => {
    api<typeof found>(address.token, "GET", path).then(setFound, (error: unknown) =>
      setFound({ fault: sentence(error) }),
    );
  }, [address.token, path]);

  const next = found.state?.next;
  useEffect(() => {
    if (next) location.replace(linkTo("join", { ...address, auction: next }));
  }, [next]);

  // Someone who scans the code again must find her own seat, not a refusal of her name.
  const seatKey = `joined:${address.token}`;
  const [earlier, setEarlier] = useState<Omit<IssuedSeat, "id">>();
  useEffect(() => {
    const seat = recall<IssuedSeat>(seatKey) ?? seatsJoined().find(({ auction }) => auction === address.auction);
    // The host may have removed that seat since.
    if (seat?.token)
      api(seat.token, "GET", path).then(
        () => setEarlier(seat),
        () => undefined,
      );
  }, [seatKey, path]);
  const linkOf = (seat: Omit<IssuedSeat, "id">): string => linkTo("bid", { ...address, token: seat.token ?? "" });
  const enter = (seat: IssuedSeat): void => {
    keep(seatKey, seat);
    rememberJoined({
      auction: address.auction,
      title: found.auction?.name ?? "",
      name: seat.name,
      token: seat.token ?? "",
    });
    location.replace(linkOf(seat));
  };

  const wayBack = earlier && (
    <Notice>
      You have joined already. <a href={linkOf(earlier)}>Go on as {earlier.name}</a>
    </Notice>
  );
  if (found.fault)
    return (
      <DeadEnd title="This link does not work" cause={found.fault}>
        {wayBack}
      </DeadEnd>
    );
  const { auction, state } = found;
  if (!auction || !state || next) return <Loading />;
  const isOpen = state.phase === "lobby";
  const joining = isOpen ? (
    <Card title="Join to bid" featured>
      <JoinForm address={address} auction={auction} onJoined={enter} />
      <Fold title="Joined before, and lost your link?">
        <LostLink address={address} auction={auction} />
      </Fold>
    </Card>
  ) : (
    <Card title="Bidding has closed" featured>
      <p>It is too late to join. If you took part, your own link shows your result.</p>
      <LostLink address={address} auction={auction} />
    </Card>
  );
  const lots = (
    <section class="card" aria-label={count(auction.items.length, "lot")}>
      <LotList auction={auction} unbid={state.unbid} />
    </section>
  );
  // In a room she has come to join. In a sale she wants to see first what there is.
  const browsing = isOpen && isUnattended(auction.settings);
  const toForm = (): void => document.querySelector<HTMLElement>("form input")?.focus();
  return (
    <Page title={auction.name} look={browsing && hasPhotos(auction) ? "" : "narrow"} brand={brandOf(auction)}>
      {isOpen && <AboutAuction auction={auction} />}
      {wayBack}
      {browsing && (
        <div class="stack">
          {lots}
          <div class="action-bar bidder-bar">
            <p class="small">No account is needed.</p>
            <Button look="primary" onClick={toForm}>
              Start bidding
            </Button>
          </div>
        </div>
      )}
      {joining}
      {!browsing && lots}
    </Page>
  );
}
