import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { IssuedSeat } from "../../../shared/protocol/http.js";
import type { HostView } from "../../../shared/protocol/views.js";
import { useAction } from "../common/api.js";
import { Button, Field, Form } from "../common/controls.js";
import { Notice } from "../common/layout.js";
import { typedEmail } from "../common/typed-email.js";
import type { Hosting, HostProps } from "./hosting.js";
import { LinkBox, QrCode } from "./links.js";

export function keepSeat({ keepKeys }: Hosting, { id, token }: IssuedSeat): void {
  keepKeys(({ seats }) => ({ seats: { ...seats, [id]: token } }));
}

/** How one person is reached, in any phase: her link and her address. */
export function SeatLink({
  seat,
  auction,
  view,
  hosting,
}: HostProps & { seat: HostView["seats"][number] }): JSX.Element {
  const { id, name } = seat;
  const token = hosting.keys.seats[id];
  const [email, setEmail] = useState(seat.email ?? "");
  const [said, setSaid] = useState("");
  const action = useAction();
  const issue = (path: string): void =>
    action.run(async () => keepSeat(hosting, await hosting.send<IssuedSeat>("POST", `/seats/${id}${path}`)));
  useEffect(() => void (token || issue("/link")), []);
  const command = (path: string, body: () => object, words: string): void =>
    action.run(async () => {
      setSaid("");
      await hosting.send("POST", `/seats/${id}${path}`, body());
      setSaid(words);
    });
  const isBefore = view.phase === "lobby";
  const power = isBefore
    ? `${auction.settings.sealed ? "replace" : "see and change"} this seat’s bids`
    : "see this seat’s bids and result";
  return (
    <div class="whole stack tight">
      {token && <LinkBox label={`Private link of ${name}`} link={hosting.link("bid", token)} />}
      {token && <QrCode link={hosting.link("bid", token)} label={`QR code of the seat of ${name}`} />}
      <p class="muted small">
        Whoever has it can {power}.{" "}
        <Button
          look="quiet"
          onClick={() =>
            confirm(`Make a new link for ${name}? All earlier ones stop working, those in mail too.`) && issue("/token")
          }
        >
          Make a new link
        </Button>
      </p>
      <Form
        look="with-button"
        onSubmit={() =>
          command("/email", () => ({ email: email.trim() ? typedEmail(email) : null }), "The address is saved.")
        }
      >
        <Field label={`Email address of ${name}`} value={email} onInput={setEmail} />
        <Button disabled={action.busy}>Save</Button>
      </Form>
      {auction.sendsMail && seat.email && (
        <div>
          <Button look="quiet" onClick={() => command("/mail", () => ({}), "It is on its way.")}>
            Mail the link to {name}
          </Button>
        </div>
      )}
      <Notice>{said}</Notice>
      <Notice tone="error">{action.fault}</Notice>
    </div>
  );
}
