import { useEffect, useRef, useState } from "preact/hooks";
import type { ProposalRequest } from "../../../../shared/protocol/http.js";
import type { Proposal } from "../../../../shared/protocol/tender-result.js";
import { sentence } from "../../common/api.js";
import type { Hosting } from "../hosting.js";

/** A `fault` is a search that failed, where a null cost is rules that cannot be met. */
export type Tried = { proposal?: Proposal; fault?: string };

/** The best award for each request, asked for one at a time and in order. `epoch` changes when the terms do. */
export function useProposals(
  hosting: Hosting,
  requests: readonly ProposalRequest[],
  epoch: number,
): (request: ProposalRequest) => Tried {
  const known = useRef(new Map<string, Tried>()).current;
  const [busy, setBusy] = useState(false);
  const keyOf = ({ rules, without }: ProposalRequest): string => JSON.stringify([epoch, rules, without]);
  const next = requests.find((request) => !known.has(keyOf(request)));
  useEffect(() => {
    if (busy || !next) return;
    setBusy(true);
    const finish = (tried: Tried): void => {
      known.set(keyOf(next), tried);
      setBusy(false);
    };
    hosting.send<Proposal>("POST", "/proposal", next).then(
      (proposal) => finish({ proposal }),
      (error: unknown) => finish({ fault: sentence(error) }),
    );
  });
  return (request) => known.get(keyOf(request)) ?? {};
}
