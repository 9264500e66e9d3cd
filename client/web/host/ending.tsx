import type { JSX } from "preact";
import { Button } from "../common/controls.js";
import { keep } from "../common/storage.js";
import type { Hosting, HostProps } from "./hosting.js";
import { keysKey } from "./keys.js";

export function CancelButton({ hosting }: { hosting: Hosting }): JSX.Element {
  return (
    <Button
      look="danger"
      onClick={() => confirm("Cancel this auction? Nobody will win or owe anything.") && hosting.command("/cancel")}
    >
      Cancel the auction
    </Button>
  );
}

export function Deletion({ auction, view, hosting, onDeleted }: HostProps & { onDeleted(): void }): JSX.Element {
  const lost = view.result ? "bids, photos and the record of who owes what" : "bids and photos";
  const erase = (): void => {
    if (!confirm(`Delete “${auction.name}” for good, with all its ${lost}? This cannot be undone.`)) return;
    hosting.action.run(async () => {
      await hosting.send("DELETE", "");
      keep(keysKey(auction.id), null);
      onDeleted();
    });
  };
  return (
    <details class="small">
      <summary>Delete this auction</summary>
      <p>
        This erases it from the server, with all its {lost}, and every link to it stops working. Other runs of it, and
        backups, keep their own copies.
      </p>
      <Button look="danger" onClick={erase}>
        Delete it for good
      </Button>
    </details>
  );
}
