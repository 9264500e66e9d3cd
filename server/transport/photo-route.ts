import type { FastifyInstance } from "fastify";
import { LotwiseError } from "../../shared/basics/errors.js";
import { photoPath } from "../../shared/protocol/links.js";
import { imageTypeOf } from "../auction/photos.js";
import type { Store } from "../store/store.js";

/** The type comes from the content. Opened by itself, a photo can run nothing and load nothing. */
export function servePhotos(app: FastifyInstance, store: Store): void {
  app.get<{ Params: Record<"id" | "photo", string> }>(photoPath(":id", ":photo"), async ({ params }, reply) => {
    const bytes = await store.photo(params.id, params.photo);
    if (!bytes) throw new LotwiseError("not-found", "there is no such photo");
    return reply
      .type(imageTypeOf(bytes))
      .header("x-content-type-options", "nosniff")
      .header("content-security-policy", "default-src 'none'; frame-ancestors 'none'; sandbox")
      .header("cache-control", "private, max-age=86400, immutable")
      .send(Buffer.from(bytes));
  });
}
