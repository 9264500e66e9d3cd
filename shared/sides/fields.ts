import { type Path, PlacedError } from "../basics/validation.js";

/** Refuses the first of these fields that is given and is not 0, false or empty. `reasons` is by field. */
export function refuseFields(subject: object, path: Path, reasons: Record<string, string>): void {
  for (const [field, reason] of Object.entries(reasons)) {
    const value = (subject as Record<string, unknown>)[field];
    if (Array.isArray(value) ? value.length > 0 : value) throw new PlacedError([...path, field], reason);
  }
}
