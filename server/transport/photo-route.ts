import type { FastifyInstance } from "fastify";
import { LotwiseError } from "../../shared/basics/errors.js";
import { photoPath } from "../../shared/protocol/links.js";
import { imageTypeOf } from "../auction/photos.js";
import type { Store } from "../store/store.js";

/** The type comes from the content. Opened by itself, a photo can run nothing and load nothing. */
export function servePhotos(app: FastifyInstance, store: Store): void {
  // A room full of phones asks for the same photos at once, and one read serves them all.
  const reading = new Map<string, Promise<Uint8Array | undefined>>();
  const read = (auction: string, photo: string): Promise<Uint8Array | undefined> => {
    const key = JSON.stringify([auction, photo]);
    const bytes = reading.get(key) ?? store.photo(auction, photo).finally(() => reading.delete(key));
    reading.set(key, bytes);
    return bytes;
  };
  app.get<{ Params: Record<"id" | "photo", string> }>(photoPath(":id", ":photo"), async ({ params }, reply) => {
    const bytes = await read(params.id, params.photo);
    if (!bytes) throw new LotwiseError("not-found", "there is no such photo");
    return reply
      .type(imageTypeOf(bytes))
      .header("x-content-type-options", "nosniff")
      .header("content-security-policy", "default-src 'none'; frame-ancestors 'none'; sandbox")
      .header("cache-control", "private, max-age=86400, immutable")
      .send(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  });
}
