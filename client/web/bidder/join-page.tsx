import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { nameSchema, validate } from "../../../shared/basics/validation.js";
import type { IssuedSeat } from "../../../shared/protocol/http.js";
import { type Address, linkTo } from "../../../shared/protocol/links.js";
import type { Announcement, JoinView } from "../../../shared/protocol/views.js";
import { api, sentence, useAction } from "../common/api.js";
import { Button, Field, Form } from "../common/controls.js";
import { Card, DeadEnd, Loading, Notice, Page } from "../common/layout.js";
import { keep, recall } from "../common/storage.js";
import { Catalogue } from "./catalogue.js";
import { AboutAuction } from "./closing.js";
import { rememberJoined, seatsJoined } from "./joined.js";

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
  const join = (): void =>
    action.run(async () => {
      if (name.trim() === "") throw new Error("type your name first");
      const seat = await api<IssuedSeat>(address.token, "POST", `${path}/join`, { name: validate(nameSchema, name) });
      keep(seatKey, seat);
      rememberJoined({
        auction: address.auction,
        title: found.auction?.name ?? "",
        name: seat.name,
        token: seat.token ?? "",
      });
      location.replace(linkOf(seat));
    });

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
  if (!found.auction || found.state?.next) return <Loading />;
  return (
    <Page title={found.auction.name} look="narrow">
      {found.state?.phase === "lobby" && <AboutAuction auction={found.auction} />}
      {wayBack}
      {found.state?.phase === "lobby" ? (
        <Card title="Join to bid" featured>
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
          <p class="muted small">Joined before, on another device? Open your private link, or ask the host for it.</p>
          <p class="unseen" role="alert">
            {action.fault}
          </p>
        </Card>
      ) : (
        <p class="empty">
          This auction has started or is over, so it is too late to join. If the host runs it again, this link lets you
          in.
        </p>
      )}
      <Catalogue auction={found.auction} open />
    </Page>
  );
}
