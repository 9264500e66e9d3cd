import fc from "fast-check";
import { expect, test } from "vitest";
import { runAuction, seededRandom, verifyTranscript } from "../../../../server/index.js";
import { forAll, markets } from "../../../support/arbitraries.js";
import { total } from "../../../support/brute-force.js";
import { expectNear } from "../../../support/expectations.js";

test.each(["lottery", "exact"])("under %s, 0 ≤ P ≤ V also against bidders who answer at random", (mechanism) =>
  forAll(60, markets(4, 4), fc.nat(), async (market, seed) => {
    const random = seededRandom(seed);
    const babble = () => {
      const items = [0, 1, 2, 3].filter(() => random() < 0.5);
      return { items, value: items.length > 0 ? 120 * random() : 0 };
    };
    const replies = {
      demand: babble,
      list: () => ({ bids: [babble()] }),
      gain: () => ({ gain: 200 * random() - 50 }),
      nonce: () => null,
      value: () => null,
    };
    const erratic = () => (query) => replies[query.kind]();
    const { result, transcript } = await runAuction(market, {
      mechanism,
      seed,
      strategies: { bidder0: erratic, bidder1: erratic },
    });

    // Computed from the record, where no clamp can hide a fault.
    const firstBids = transcript.rounds.flatMap(({ replies }) =>
      replies.flatMap(({ seat, answers }) =>
        answers
          .flatMap((answer) => [answer, ...(answer?.more ?? []), ...(answer?.bids ?? [])])
          .map((bid) => ({ seat, ...bid })),
      ),
    );
    const stated = ({ seat, items }) => {
      const same = (bid) => bid.seat === seat && String(bid.items) === String(items);
      return transcript.reductions.find(same)?.counted ?? firstBids.find(same).value;
    };
    const net = (part) =>
      part.probability * (stated(part) - total(part.items.map((item) => market.items[item].reserve)) / result.k);
    const [main, ...marginal] = transcript.economies.map(({ without, allocation }) => ({
      without,
      welfare: total(allocation.map(net)),
    }));
    for (const { without, welfare } of marginal) {
      const { share, vcgPayment, payment } = result.bidders[without];
      expectNear(vcgPayment, share - (main.welfare - welfare));
      expect(vcgPayment).toBeGreaterThanOrEqual(0);
      expect(vcgPayment).toBeLessThanOrEqual(share);
      expect(payment).toBeGreaterThanOrEqual(0);
    }
    await verifyTranscript(transcript);
  }),
);
