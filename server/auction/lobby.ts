import { profileOf } from "../../shared/bidding/proxy.js";
import { range } from "../../shared/bundles.js";
import { hashOf } from "../../shared/draw/hash.js";
import { invalidInput, LotwiseError, within } from "../../shared/errors.js";
import { LIMITS } from "../../shared/limits.js";
import { randomLots, randomValuation, type ValuationType } from "../../shared/markets/generate.js";
import { faultOfProfile } from "../../shared/protocol/answers.js";
import type { IssuedSeat } from "../../shared/protocol/http.js";
import type { Item, Market, ValuationSpec } from "../../shared/protocol/market.js";
import type { Profile } from "../../shared/protocol/queries.js";
import type { Settings } from "../../shared/protocol/settings.js";
import { seededRandom } from "../../shared/random.js";
import { nameKey, quote } from "../../shared/text.js";
import { ValuationLoader } from "../../shared/valuations/load.js";
import { checkCeiling } from "../../shared/valuations/valuation.js";
import { termsOf } from "../mechanism/conduct.js";
import type { JournalEntry, Seat } from "./journal.js";
import type { AuctionState } from "./state.js";
import { hashToken, newToken } from "./tokens.js";

/** Checks a change against the state, and says what to save for it. */
type Change<T> = () => { entry?: JournalEntry; result: T };

export interface NewSeat {
  seat: Seat;
  issued: IssuedSeat;
}

/** Refuses a valuation that could not bid truthfully in the auction, and otherwise returns its profile. */
export type Admission = (valuation: ValuationSpec) => Profile;

export function admissionTo({ items, settings }: { items: readonly Item[]; settings: Settings }): Admission {
  const loader = new ValuationLoader(items, settings.mechanism);
  return (spec) => {
    const valuation = loader.load(spec);
    checkCeiling(valuation, settings.maxBid);
    return profileOf(valuation, { items, settings });
  };
}

/** A bot's seat if there is a valuation that is not `dealt`, and otherwise a person's with a new token. */
export function newSeat(id: number, bidder: Market["bidders"][number], admit: Admission, dealt = false): NewSeat {
  const { name, valuation } = bidder;
  const profile = valuation && admit(valuation);
  if (valuation && !dealt)
    return {
      seat: { id, name, player: "bot", tokenHash: null, valuation, profile },
      issued: { id, name, token: null },
    };
  const token = newToken();
  return {
    seat: { id, name, player: "person", tokenHash: hashToken(token), dealt: valuation },
    issued: { id, name, token },
  };
}

/** Who sits where. Seats can change only before the start, though a token can be replaced at any time. */
export class Lobby {
  constructor(
    private readonly state: AuctionState,
    private readonly commit: <T>(change: Change<T>) => Promise<T>,
  ) {}

  async add(bidder: Market["bidders"][number]): Promise<IssuedSeat> {
    const [issued] = await this.addAll(() => [bidder]);
    return issued;
  }

  addBots(count: number): Promise<IssuedSeat[]> {
    return this.addAll(() => {
      const taken = new Set(this.state.seats.map(({ name }) => name.toLowerCase()));
      const names = range(count + taken.size)
        .map((number) => `Bot ${number + 1}`)
        .filter((name) => !taken.has(name.toLowerCase()));
      return range(count).map((at) => ({ name: names[at], valuation: this.randomValues(this.state.nextSeatId + at) }));
    });
  }

  remove(id: number): Promise<void> {
    return this.change(() => ({ type: "seat-removed", id: this.state.seat(id).id }));
  }

  /** A bot takes a seat whose owner has not come, with the values dealt to it or with random ones. */
  handToBot(id: number): Promise<void> {
    return this.changeSeat(
      id,
      ({ name, dealt }) =>
        newSeat(id, { name, valuation: dealt ?? this.randomValues(id) }, admissionTo(this.state.created)).seat,
    );
  }

  deal(type: ValuationType): Promise<void> {
    return this.change(() => {
      const people = this.state.seats.filter(({ player }) => player !== "bot");
      const seats = people.map(
        ({ id, name, tokenHash }): Seat => ({
          id,
          name,
          tokenHash,
          player: "person",
          dealt: this.randomValues(id, type),
        }),
      );
      return { type: "seats", seats, deal: type };
    });
  }

  /** After the start it changes nothing: what she said of herself is part of the terms. */
  ready(id: number, profile: Profile): Promise<boolean> {
    return this.commit(() => {
      const seat = this.state.seat(id);
      const fault = faultOfProfile(profile, this.state.created.items);
      if (fault) throw invalidInput(fault);
      const changes =
        this.state.phase === "lobby" &&
        seat.player === "person" &&
        JSON.stringify(seat.profile) !== JSON.stringify(profile);
      return { entry: changes ? { type: "seats", seats: [{ ...seat, profile }] } : undefined, result: changes };
    });
  }

  /** Also takes back a lodged valuation. */
  unready(id: number): Promise<void> {
    return this.changeSeat(id, (seat) => ({ ...seat, player: "person", valuation: undefined, profile: undefined }));
  }

  lodge(id: number, valuation: ValuationSpec): Promise<void> {
    return this.changeSeat(id, (seat) => ({
      ...seat,
      player: "lodged",
      valuation,
      profile: admissionTo(this.state.created)(valuation),
    }));
  }

  replaceToken(id: number): Promise<IssuedSeat> {
    return this.commit(() => {
      const seat = this.state.seat(id);
      if (seat.player === "bot") throw invalidInput("a bot's seat has no token");
      const token = newToken();
      return {
        entry: { type: "seats", seats: [{ ...seat, tokenHash: hashToken(token) }] },
        result: { id, name: seat.name, token },
      };
    });
  }

  private addAll(bidders: () => Market["bidders"]): Promise<IssuedSeat[]> {
    return this.commit(() => {
      const { seats, nextSeatId, deal, created } = this.state;
      this.requireOpen();
      const arrivals = bidders();
      const total = seats.length + arrivals.length;
      if (total > LIMITS.bidders)
        throw new LotwiseError("too-large", `an auction can have at most ${LIMITS.bidders} bidders`);
      termsOf({ ...created, seats: [...seats, ...arrivals] });
      const taken = new Set(seats.map(({ name }) => nameKey(name).toLowerCase()));
      const clash = arrivals.find(({ name }) => taken.has(nameKey(name).toLowerCase()));
      if (clash) throw invalidInput(`the name ${quote(clash.name)} is taken`);
      const admit = admissionTo(created);
      const added = arrivals.map((bidder, at) => newSeat(nextSeatId + at, bidder, admit));
      for (const { seat } of added) if (deal && seat.player === "person") seat.dealt = this.randomValues(seat.id, deal);
      return {
        entry: { type: "seats", seats: added.map(({ seat }) => seat) },
        result: added.map(({ issued }) => issued),
      };
    });
  }

  private requireOpen(): void {
    if (this.state.phase !== "lobby")
      throw new LotwiseError("wrong-phase", "the auction has started, so its seats are fixed");
  }

  private change(entry: () => JournalEntry): Promise<void> {
    return this.commit(() => {
      this.requireOpen();
      return { entry: entry(), result: undefined };
    });
  }

  private changeSeat(id: number, changed: (seat: Seat) => Seat): Promise<void> {
    return this.change(() => ({ type: "seats", seats: [changed(this.state.seat(id))] }));
  }

  /** Everyone's values scatter around the same worth of each item, which lies well above its reserve. */
  private randomValues(seatId: number, type = this.state.deal ?? "ranked"): ValuationSpec {
    const { items, secrets } = this.state.created;
    const seed = hashOf("deal", secrets.saltKey);
    const lots = randomLots(
      seededRandom(seed, "lots"),
      items.map(({ name }) => name),
    );
    const priced = lots.map(({ name, worth }, item) => ({
      name,
      worth: Math.min(LIMITS.amount / 10, Math.max(worth, 2 * items[item].reserve)),
    }));
    const valuation = randomValuation(seededRandom(seed, `${type} for seat ${seatId}`), type, priced);
    within("the random values do not fit this auction", () => admissionTo(this.state.created)(valuation));
    return valuation;
  }
}
