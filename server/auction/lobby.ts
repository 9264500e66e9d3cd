import { invalidInput, LotwiseError, within } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { seededRandom } from "../../shared/basics/random.js";
import { nameKey, quote } from "../../shared/basics/text.js";
import { range } from "../../shared/bundles/bundles.js";
import { randomValuation, type ValuationType } from "../../shared/markets/generate.js";
import { randomLots } from "../../shared/markets/lots.js";
import { type Admission, admissionTo } from "../../shared/model/admission.js";
import { faultOfProfile } from "../../shared/protocol/answers.js";
import type { IssuedSeat } from "../../shared/protocol/http.js";
import type { Market, ValuationSpec } from "../../shared/protocol/market.js";
import { isForReal } from "../../shared/protocol/purposes.js";
import type { Profile } from "../../shared/protocol/queries.js";
import type { Settings } from "../../shared/protocol/settings.js";
import { termsOf } from "../mechanism/conduct.js";
import type { JournalEntry, Seat } from "./journal.js";
import { secondTokens } from "./links.js";
import { told } from "./notices.js";
import type { AuctionState } from "./state.js";
import { hashToken, newToken } from "./tokens.js";

/** Checks a change against the state, and says what to save for it. */
type Change<T> = () => { entry?: JournalEntry; result: T };

export interface NewSeat {
  seat: Seat;
  issued: IssuedSeat;
}

/** A bot's seat if there is a valuation that is not `dealt`, and otherwise a person's with a new token. */
export function newSeat(id: number, bidder: Market["bidders"][number], admit: Admission, dealt = false): NewSeat {
  const { name, valuation } = bidder;
  const profile = valuation && admit(valuation, { live: dealt });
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

export function withoutBids(seat: Seat): Seat {
  return { ...seat, player: "person", valuation: undefined, keep: undefined, profile: undefined, lots: undefined };
}

export function checkRandomAllowed(settings: Settings): void {
  if (isForReal(settings))
    throw invalidInput("a sale cannot have bots or dealt values that are random, since they would win real goods");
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
    }, true);
  }

  remove(id: number): Promise<void> {
    return this.change(() => ({ type: "seat-removed", id: this.state.seat(id).id }));
  }

  /** A bot takes a seat whose owner has not come, with the values dealt to it or with random ones. */
  handToBot(id: number): Promise<void> {
    return this.changeSeat(id, ({ name, dealt, random }) => ({
      ...newSeat(id, { name, valuation: dealt ?? this.randomValues(id) }, admissionTo(this.state.created)).seat,
      random: random || !dealt,
    }));
  }

  /** Each deal gives new values. */
  deal(type: ValuationType, keepReady = false): Promise<void> {
    return this.change(() => {
      const { seats, dealing, serial, created } = this.state;
      checkRandomAllowed(created.settings);
      const people = seats.filter(({ player, profile }) => player !== "bot" && !(keepReady && profile));
      const dealtTo = (seat: Seat): Seat => ({
        ...told(withoutBids(seat), serial + 1, seat.profile ? [{ kind: "dealt" }] : []),
        dealt: this.randomValues(seat.id, type, dealing.count + 1),
        random: true,
      });
      return { type: "seats", seats: people.map(dealtTo), deal: type };
    });
  }

  /** After the start it changes nothing: what she said of herself is part of the terms. */
  ready(id: number, profile: Profile, revision?: number): Promise<boolean> {
    return this.commit(() => {
      const seat = this.state.seat(id);
      // The edit is on its way to her, and she will say it again for the new lots.
      if (this.isStale(revision)) return { result: false };
      const fault = faultOfProfile(profile, this.state.created.items);
      if (fault) throw invalidInput(fault);
      const changes =
        this.state.phase === "lobby" &&
        seat.player === "person" &&
        JSON.stringify(seat.profile) !== JSON.stringify(profile);
      const seats = [{ ...seat, profile, lots: undefined }];
      return { entry: changes ? { type: "seats", seats } : undefined, result: changes };
    });
  }

  /** Also takes back a lodged valuation. */
  unready(id: number): Promise<void> {
    return this.changeSeat(id, withoutBids);
  }

  /** Takes the place of what she had lodged, which stands if this is refused. */
  lodge(
    id: number,
    valuation: ValuationSpec,
    { keep, revision }: { keep?: boolean; revision?: number } = {},
  ): Promise<void> {
    return this.changeSeat(id, (seat) => {
      if (this.isStale(revision))
        throw invalidInput("the lots changed just now, so these bids were not saved. Check them, and save again");
      const profile = admissionTo(this.state.created)(valuation);
      return { ...withoutBids(seat), player: "lodged", valuation, keep, profile, notices: undefined };
    });
  }

  /** She has read her notices up to this one. */
  seen(id: number, serial: number): Promise<void> {
    return this.commit(() => {
      const { notices: all = [], ...seat } = this.state.seat(id);
      const notices = all.filter((notice) => notice.serial > serial);
      const seats = [{ ...seat, notices }];
      return { entry: notices.length < all.length ? { type: "seats", seats } : undefined, result: undefined };
    });
  }

  /** A token for every person's seat. Those that were handed out before go on working. */
  allTokens(hostToken: string): Promise<IssuedSeat[]> {
    return this.commit(() => {
      const { issued, changed } = secondTokens(this.state.seats, hostToken);
      return { entry: changed.length > 0 ? { type: "seats", seats: changed } : undefined, result: issued };
    });
  }

  replaceToken(id: number): Promise<IssuedSeat> {
    return this.commit(() => {
      const seat = this.state.seat(id);
      if (seat.player === "bot") throw invalidInput("a bot's seat has no token");
      const token = newToken();
      return {
        entry: { type: "seats", seats: [{ ...seat, tokenHash: hashToken(token), aliases: undefined }] },
        result: { id, name: seat.name, token },
      };
    });
  }

  private addAll(bidders: () => Market["bidders"], random = false): Promise<IssuedSeat[]> {
    return this.commit(() => {
      const { seats, nextSeatId, dealing, created } = this.state;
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
      for (const { seat } of added) {
        if (dealing.type && seat.player === "person") seat.dealt = this.randomValues(seat.id);
        if (random || seat.dealt) seat.random = true;
      }
      return {
        entry: { type: "seats", seats: added.map(({ seat }) => seat) },
        result: added.map(({ issued }) => issued),
      };
    });
  }

  private requireOpen(): void {
    this.state.requireLobby("its seats are fixed");
  }

  private isStale(revision = this.state.edits.length): boolean {
    return revision !== this.state.edits.length;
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
  private randomValues(
    seatId: number,
    type = this.state.dealing.type ?? "ranked",
    deal = this.state.dealing.count,
  ): ValuationSpec {
    const { items, settings } = this.state.created;
    const { seed } = this.state.dealing;
    checkRandomAllowed(settings);
    const lots = randomLots(
      seededRandom(seed, "lots"),
      items.map(({ name }) => name),
    );
    const priced = lots.map(({ name, worth }, item) => ({
      name,
      worth: Math.min(LIMITS.amount / 10, Math.max(worth, 2 * items[item].reserve)),
    }));
    const valuation = randomValuation(seededRandom(seed, `${type} for seat ${seatId} in deal ${deal}`), type, priced);
    within("the random values do not fit this auction", () =>
      admissionTo(this.state.created)(valuation, { live: true }),
    );
    return valuation;
  }
}
