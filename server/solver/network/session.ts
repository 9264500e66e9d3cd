import type { LpProblem, LpSession, PackingColumn, Shape } from "../../mechanism/ports/solver.js";
import { Transport } from "./transport.js";

/** Building a network and solving it from nothing costs about as much as this many solves from a start. */
const COLD_SOLVE = 25;

/**
 * Solves a problem whose usable columns have one unit each as a network, and any other with the general solver,
 * which is opened only then. So is a batch in which columns times solves pass `mostWork`.
 */
export function networkFirst(
  shape: Shape,
  general: () => LpSession | Promise<LpSession>,
  mostWork = Infinity,
): LpSession {
  const columns: PackingColumn[] = [];
  const wide: number[] = [];
  let transport: Transport | undefined;
  let session: LpSession | undefined;
  let passedOn = 0;

  const isNetwork = ({ anchor, held = [], absent, banned }: LpProblem): boolean => {
    if (anchor || held.length > 0) return false;
    const barred = new Set(wide.length > 0 ? banned : []);
    return wide.every((id) => barred.has(id) || columns[id].seat === absent);
  };

  return {
    async solve(added, problems) {
      for (const column of added) if (columns.push(column) && column.items.length !== 1) wide.push(columns.length - 1);
      if (added.length > 0) transport = undefined;
      if (columns.length * (COLD_SOLVE + problems.length) <= mostWork && problems.every(isNetwork)) {
        const network = transport ?? new Transport(shape, columns);
        transport = network;
        return problems.map((problem) => network.solve(problem));
      }
      session ??= await general();
      const news = columns.slice(passedOn);
      passedOn = columns.length;
      return session.solve(news, problems);
    },
    close: () => session?.close(),
  };
}
