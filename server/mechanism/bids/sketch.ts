import { LIMITS } from "../../../shared/basics/limits.js";
import { type Bundle, bundleKey } from "../../../shared/bundles/bundles.js";
import type { Part } from "../../../shared/protocol/queries.js";

/**
 * What a seat says that single units add to her bundles. It steers the search and binds her to nothing, so it would be
 * a free way to compare any amount with her rivals' bids. She therefore forfeits it the first time that it says more
 * than she will bid.
 */
export class Sketch {
  readonly parts: Part[] = [];
  private forfeited = false;
  private readonly asked = new Set<string>();

  get isInUse(): boolean {
    return this.parts.length > 0 && !this.forfeited;
  }

  add(parts: readonly Part[]): void {
    if (this.parts.length + parts.length > LIMITS.sketchParts) this.forfeit();
    if (!this.forfeited) for (const part of parts) this.parts.push(part);
  }

  forfeit(): void {
    this.forfeited = true;
  }

  /** Each bundle is put to her only once, so each such round takes a new bid. */
  noteAsked(bundle: Bundle): void {
    this.asked.add(bundleKey(bundle));
  }

  wasAsked(bundle: Bundle): boolean {
    return this.asked.has(bundleKey(bundle));
  }

  get timesAsked(): number {
    return this.asked.size;
  }
}
