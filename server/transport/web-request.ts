import { IncomingMessage } from "node:http";

const offering = new WeakSet<IncomingMessage>();

/**
 * A request that counts as an upgrade only if it asks for a WebSocket. `curl --http2` and Java's client offer `h2c`
 * with ordinary requests, which a server may ignore. Node would hand those to the `upgrade` listener with their bodies
 * unread, and Node 20 has no `shouldUpgradeCallback`: it decides by this property.
 */
export class WebRequest extends IncomingMessage {
  get upgrade(): boolean {
    return offering.has(this) && (this.method === "CONNECT" || this.headers.upgrade?.toLowerCase() === "websocket");
  }

  set upgrade(offered: boolean) {
    if (offered) offering.add(this);
    else offering.delete(this);
  }
}
