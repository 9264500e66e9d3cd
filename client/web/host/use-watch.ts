import { useEffect, useState } from "preact/hooks";
import type { Address } from "../../../shared/protocol/links.js";
import type { Announcement, HostView, ScreenView } from "../../../shared/protocol/views.js";
import { Channel, type Connection } from "../../bidder/channel.js";
import { connectSocketIo } from "../../bidder/socket-io.js";
import { sentence } from "../common/api.js";

export interface Watched<V> {
  connection: Connection;
  auction?: Announcement;
  view?: V;
  /** The deadline that the awaited bidders are shown, as `Date.now()` counts. */
  deadline?: number;
  failure?: string;
}

/** Follows an auction live, as its host or as a screen. */
export function useWatch<V extends HostView | ScreenView>(
  role: V["role"],
  { origin, auction, token }: Address,
): Watched<V> {
  const [watched, setWatched] = useState<Watched<V>>({ connection: "connecting" });
  useEffect(() => {
    const merge = (news: Partial<Watched<V>>): void => setWatched((before) => ({ ...before, ...news }));
    const channel = new Channel({ origin, auction, token }, connectSocketIo, {
      connection: (connection) => merge({ connection }),
      failure: (error) => merge({ failure: sentence(error) }),
      message(message) {
        if (message.type === "auction") merge({ auction: message.auction });
        if (message.type !== "state") return;
        const view = message.state as V;
        if (view.role === role)
          merge({ view, deadline: view.deadlineMs === null ? undefined : Date.now() + view.deadlineMs });
        else merge({ failure: `This is not a ${role} link.` });
      },
    });
    return () => channel.close();
  }, [role, origin, auction, token]);
  return watched;
}
