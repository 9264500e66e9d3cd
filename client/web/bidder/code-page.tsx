import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { type Address, linkTo } from "../../../shared/protocol/links.js";
import { api, useAction } from "../common/api.js";
import { Button, Form } from "../common/controls.js";
import { Card, Notice, Page } from "../common/layout.js";
import { seatsJoined } from "./joined.js";

export function CodePage(): JSX.Element {
  const { origin } = location;
  const [code, setCode] = useState("");
  const action = useAction();
  const redeem = (): void =>
    action.run(async () => {
      if (code.trim() === "") throw new Error("type the code first");
      const found = await api<Omit<Address, "origin">>("", "POST", "/join-code", { code });
      location.assign(linkTo("join", { origin, ...found }));
    });
  const seats = seatsJoined();
  return (
    <Page title="Join an auction" look="narrow">
      <Card title="Type the code from your host" featured>
        <Form onSubmit={redeem}>
          <div class="field">
            <label for="code">Join code</label>
            <input
              id="code"
              class="code-entry"
              type="text"
              autocomplete="off"
              autocapitalize="characters"
              spellcheck={false}
              maxLength={40}
              aria-invalid={action.fault ? true : undefined}
              aria-describedby="code-note"
              value={code}
              onInput={(event) => setCode(event.currentTarget.value)}
            />
            <p id="code-note" class="muted small">
              Eight letters and digits. Capitals and the dash do not matter.
            </p>
          </div>
          <Notice tone="error">{action.fault}</Notice>
          <Button look="primary" disabled={action.busy}>
            Go on
          </Button>
        </Form>
      </Card>
      {seats.length > 0 && (
        <Card title="Joined in this browser">
          <ul class="rows">
            {seats.map((seat) => (
              <li key={seat.token}>
                <a href={linkTo("bid", { origin, ...seat })}>
                  {seat.title}, as {seat.name}
                </a>
              </li>
            ))}
          </ul>
        </Card>
      )}
    </Page>
  );
}
