import type { ErrorCode } from "../../shared/basics/errors.js";

const STATUS: Partial<Record<ErrorCode, number>> = {
  "invalid-input": 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  "wrong-phase": 409,
  "no-award": 409,
  "too-large": 413,
  "too-fast": 429,
  unreachable: 503,
  "storage-failed": 503,
};

export function httpStatusOf(code: ErrorCode): number {
  return STATUS[code] ?? 500;
}
