import { useEffect, useState } from "preact/hooks";
import type { LotwiseError } from "../../../shared/basics/errors.js";
import type { Witnessed } from "../../../shared/draw/witness.js";
import type { Offer } from "../../../shared/protocol/offer.js";
import type { Announcement } from "../../../shared/protocol/views.js";
import type { Connection } from "../../bidder/channel.js";
import { connectSocketIo } from "../../bidder/socket-io.js";
import { Supplier, type SupplierView } from "../../bidder/supplier.js";
import type { Secret } from "../bidder/secret.js";
import { sentence } from "../common/api.js";
import { keep, recall } from "../common/storage.js";

interface Status {
  connection: Connection;
  auction?: Announcement;
  view?: SupplierView;
  /** What is wrong with her receipt. */
  faults?: string[];
  refusal?: string;
  failure?: LotwiseError;
}

export interface SupplierControl extends Status {
  saving: boolean;
  offer(offer: Offer): void;
  withdraw(): void;
}

export function useSupplier({ address }: Secret): SupplierControl {
  const [status, setStatus] = useState<Status>({ connection: "connecting" });
  const merge = (news: Partial<Status>): void => setStatus((before) => ({ ...before, ...news }));
  const [supplier] = useState(() => {
    const key = `supplier:${address.auction}:${address.token}`;
    const own: Supplier = new Supplier(address, {
      connector: connectSocketIo,
      secret: address.secret,
      witnessed: recall<Witnessed>(key),
      onWitness: (witnessed) => keep(key, witnessed),
      onState: (auction, view) => merge({ auction, view, faults: view.receipt ? own.audit(view.receipt) : undefined }),
      onConnection: (connection) => merge({ connection }),
      onRefusal: (error) => merge({ refusal: sentence(error) }),
      onFailure: (failure) => merge({ failure }),
    });
    return own;
  });
  useEffect(() => {
    // A phone that slept may hold a socket that looks open and is dead.
    const wake = (): void => void (document.hidden || supplier.reconnect());
    document.addEventListener("visibilitychange", wake);
    addEventListener("online", wake);
  }, []);
  const attempt = (work: () => void): void => {
    try {
      work();
      merge({ refusal: undefined });
    } catch (error) {
      merge({ refusal: sentence(error) });
    }
  };
  return {
    ...status,
    saving: supplier.saving,
    offer: (offer) => attempt(() => supplier.offer(offer)),
    withdraw: () => attempt(() => supplier.withdraw()),
  };
}
