import { registerRules } from "../../shared/mechanisms/registry.js";
import type { Mechanism as Name } from "../../shared/protocol/settings.js";
import { allocate } from "./allocate/allocate.js";
import { exact } from "./exact/exact.js";
import type { Mechanism } from "./interface/mechanism.js";
import { lottery } from "./lottery/lottery.js";

const MECHANISMS: Record<Name, Mechanism> = { exact, lottery, allocate };

export function mechanismOf({ mechanism }: { mechanism: Name }): Mechanism {
  return MECHANISMS[mechanism];
}

/** In the order in which a comparison shows them. */
export function allMechanisms(): [Name, Mechanism][] {
  return Object.entries(MECHANISMS) as [Name, Mechanism][];
}

/** Adds a mechanism to this process: to its server, its simulator, its audit and its bots. */
export function registerMechanism(name: string, mechanism: Mechanism): void {
  registerRules(name, mechanism.rules);
  MECHANISMS[name as Name] = mechanism;
}
