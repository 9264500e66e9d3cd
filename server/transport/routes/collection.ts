import { validate } from "../../../shared/basics/validation.js";
import { isActive } from "../../../shared/collection/accounts.js";
import { accountsCsv, ledgerCsv } from "../../../shared/collection/export.js";
import { postingSchema } from "../../../shared/protocol/ledger.js";
import { accountsIn, leftoversIn, requireSaleResult } from "../../auction/collection.js";
import type { AuctionState } from "../../auction/state.js";
import { Download, hostCommand, onAuction, type Route } from "./route.js";

export function accountsText(state: AuctionState): string {
  const emails = new Map(state.seats.map(({ name, email }) => [name, email]));
  return accountsCsv(accountsIn(state), emails, state.created.currency);
}

function download(name: string, write: (state: AuctionState) => string): Route {
  return onAuction(["host"], "GET", `/${name}.csv`, ({ auction: { state } }) => {
    requireSaleResult(state);
    return new Download(`${name}-${state.id}.csv`, "text/csv", write(state));
  });
}

export const COLLECTION_ROUTES: readonly Route[] = [
  hostCommand("/ledger", ({ auction, body }) => auction.post(validate(postingSchema, body))),
  onAuction(["host"], "GET", "/accounts", ({ auction: { state } }) => ({
    leftovers: leftoversIn(state),
    accounts: accountsIn(state).filter(isActive),
  })),
  download("accounts", accountsText),
  download("ledger", ({ ledger, created }) => ledgerCsv(ledger, created.currency)),
];
