import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { IssuedSeat } from "../../../shared/protocol/http.js";
import { type Address, linkTo } from "../../../shared/protocol/links.js";
import type { Announcement, JoinView } from "../../../shared/protocol/views.js";
import { api, sentence, useAction } from "../common/api.js";
import { Button, Field, Form } from "../common/controls.js";
import { Card, DeadEnd, Loading, Notice, Page } from "../common/layout.js";
import { extentOfSale, forSale } from "../common/lots.js";
import { keep, recall } from "../common/storage.js";

export function JoinPage({ address }: { address: Address }): JSX.Element {
  const path = `/auctions/${address.auction}`;
  const [found, setFound] = useState<{ auction?: Announcement; state?: JoinView; fault?: string }>({});
  const [name, setName] = useState("");
  const action = useAction();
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
  const [earlier, setEarlier] = useState<IssuedSeat>();
  useEffect(() => {
    const seat = recall<IssuedSeat>(seatKey);
    // The host may have removed that seat since.
    if (seat?.token)
      api(seat.token, "GET", path).then(
        () => setEarlier(seat),
        () => undefined,
      );
  }, [seatKey, path]);
  const linkOf = (seat: IssuedSeat): string => linkTo("bid", { ...address, token: seat.token ?? "" });
  const join = (): void =>
    action.run(async () => {
      if (name.trim() === "") throw new Error("type your name first");
      const seat = await api<IssuedSeat>(address.token, "POST", `${path}/join`, { name });
      keep(seatKey, seat);
      location.replace(linkOf(seat));
    });

  if (found.fault) return <DeadEnd title="This link does not work" cause={found.fault} />;
  if (!found.auction || found.state?.next) return <Loading />;
  const { items } = found.auction;
  return (
    <Page title={found.auction.name} look="narrow">
      <p class="muted">
        {extentOfSale(items)}: {forSale(items)}.
      </p>
      {earlier && (
        <Notice>
          You have joined already. <a href={linkOf(earlier)}>Go on as {earlier.name}</a>
        </Notice>
      )}
      {found.state?.phase === "lobby" ? (
        <Card title="Take a seat" featured>
          <Form onSubmit={join}>
            <Field
              label="Your name"
              value={name}
              onInput={setName}
              hint="The host sees it, and may show it on a screen."
              fault={action.fault}
            />
            <Button look="primary" disabled={action.busy}>
              Join
            </Button>
          </Form>
          <p class="unseen" role="alert">
            {action.fault}
          </p>
        </Card>
      ) : (
        <p class="empty">This auction has started or is over, so its seats are fixed.</p>
      )}
    </Page>
  );
}
