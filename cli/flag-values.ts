import { InvalidArgumentError } from "commander";
import { LIMITS } from "../shared/basics/limits.js";

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export function seconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= LIMITS.waitSeconds) return Number(text);
  throw new InvalidArgumentError("It must be a number of seconds above 0, and at most a week.");
}

export function fraction(most: number): (text: string) => number {
  return (text) => {
    const value = text.endsWith("%") ? Number(text.slice(0, -1)) / 100 : Number(text);
    if (/\d/.test(text) && value >= 0 && value <= most) return value;
    throw new InvalidArgumentError(`It must be a fraction from 0 to ${most}, or a percentage such as 1%.`);
  };
}
