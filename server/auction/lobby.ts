import { invalidInput, LotwiseError, within } from "../../shared/basics/errors.js";
import { LIMITS } from "../../shared/basics/limits.js";
import { seededRandom } from "../../shared/basics/random.js";
import { nameKey, quote } from "../../shared/basics/text.js";
import { range } from "../../shared/bundles/bundles.js";
import { hasDouble } from "../../shared/collection/doubles.js";
import { randomValuation, type ValuationType } from "../../shared/markets/generate.js";
import { randomLots } from "../../shared/markets/lots.js";
import { type Admission, admissionTo } from "../../shared/model/admission.js";
import { faultOfProfile } from "../../shared/protocol/answers.js";
import type { IssuedSeat, JoinRequest } from "../../shared/protocol/http.js";
import type { Market, ValuationSpec } from "../../shared/protocol/market.js";
import type { Offer } from "../../shared/protocol/offer.js";
import { isForReal } from "../../shared/protocol/purposes.js";
import type { Profile } from "../../shared/protocol/queries.js";
import { sideOf } from "../../shared/sides/registry.js";
import { termsOf } from "../mechanism/conduct.js";
import type { Commit } from "./commit.js";
import type { CreatedEntry, JournalEntry, Seat } from "./journal.js";
import { secondTokens } from "./links.js";
import { type Credentials, holding, mayRead, withLodging, withoutBids } from "./lodging.js";
import { checkOwnEmail } from "./mail/mailroom.js";
import { told } from "./notices.js";
import type { AuctionState } from "./state.js";
import { hashToken, newToken } from "./tokens.js";

export interface NewSeat {
  seat: Seat;
  issued: IssuedSeat;
}

/** What becomes of a bidder who comes with bids: a bot, a person who is dealt them, or one who has lodged them. */
export type Seating = "bot" | "dealt" | "lodged";

/** A person's seat gets a new token. */
export function newSeat(
  id: number,
  bidder: Market["bidders"][number],
  admit: Admission,
  seating: Seating = "bot",
): NewSeat {
  const { name, email, valuation, offer, handicap } = bidder;
  const bids = valuation ?? offer;
  const profile = bids && admit(bids, { live: seating === "dealt" });
  const token = bids && seating === "bot" ? null : newToken();
  const seat = {
    id,
    name,
    tokenHash: token && hashToken(token),
    ...(handicap && { handicap }),
    ...(email && { email }),
  };
  return {
    seat:
      bids && seating !== "dealt"
        ? { ...seat, player: seating, ...holding(bids), profile }
        : { ...seat, player: "person", dealt: valuation },
    issued: { id, name, token },
  };
}

export function checkRandomAllowed({ settings, side }: Pick<CreatedEntry, "settings" | "side">): void {
  if (side === "buy") throw invalidInput("a tender cannot have bots or dealt values");
  if (isForReal(settings))
    throw invalidInput("a sale cannot have bots or dealt values that are random, since they would win real goods");
}

const olderProtocolOf = ({ protocol }: Credentials): Seat["protocol"] =>
  protocol === 1 || protocol === 2 ? protocol : undefined;

/** Who sits where. Seats can change only before the start, though a token can be replaced at any time. */
export class Lobby {
  constructor(
    private readonly state: AuctionState,
    private readonly commit: Commit,
  ) {}

  async add(bidder: Market["bidders"][number]): Promise<IssuedSeat> {
    const [issued] = await this.addAll(() => [bidder]);
    return issued;
  }

  /** Someone takes a seat for herself. With `unlessAlike` she gets none if she seems to have one. */
  async join({ name, email, secret, unlessAlike }: JoinRequest): Promise<IssuedSeat | undefined> {
    const { state } = this;
    const arrivals = (): Market["bidders"] => {
      if (
        unlessAlike &&
        hasDouble(
          { name, email },
          state.seats.filter(({ tokenHash }) => tokenHash),
        )
      )
        return [];
      if (email) checkOwnEmail(state, state.nextSeatId, email);
      return [{ name, email }];
    };
    const [issued] = await this.addAll(arrivals, email ? { ownEmail: { secret } } : {});
    return issued;
  }

  addBots(count: number): Promise<IssuedSeat[]> {
    return this.addAll(
      () => {
        const taken = new Set(this.state.seats.map(({ name }) => name.toLowerCase()));
        const names = range(count + taken.size)
          .map((number) => `Bot ${number + 1}`)
          .filter((name) => !taken.has(name.toLowerCase()));
        return range(count).map((at) => ({
          name: names[at],
          valuation: this.randomValues(this.state.nextSeatId + at),
        }));
      },
      { random: true },
    );
  }

  remove(id: number): Promise<void> {
    return this.change(() => {
      const seat = this.state.seat(id);
      this.checkSeats(
        this.state.seats.filter((other) => other !== seat),
        [seat],
      );
      return { type: "seat-removed", id };
    });
  }

  /** A bot takes a seat whose owner has not come, with the values dealt to it or with random ones. */
  handToBot(id: number): Promise<void> {
    return this.changeSeat(id, "host", ({ name, dealt, random }) => ({
      ...newSeat(id, { name, valuation: dealt ?? this.randomValues(id) }, admissionTo(this.state.created)).seat,
      random: random || !dealt,
    }));
  }

  /** Each deal gives new values. */
  deal(type: ValuationType, keepReady = false): Promise<void> {
    return this.change(() => {
      const { seats, dealing, serial, created } = this.state;
      checkRandomAllowed(created);
      const people = seats.filter(({ player, profile }) => player !== "bot" && !(keepReady && profile));
      const dealtTo = (seat: Seat): Seat => ({
        ...told(
          withLodging(this.state, seat, withoutBids(seat), "host"),
          serial + 1,
          seat.profile ? [{ kind: "dealt" }] : [],
        ),
        dealt: this.randomValues(seat.id, type, dealing.count + 1),
        random: true,
      });
      return { type: "seats", seats: people.map(dealtTo), deal: type };
    });
  }

  /** After the start it changes nothing: what she said of herself is part of the terms. */
  ready(id: number, profile: Profile, revision?: number, credentials: Credentials = {}): Promise<boolean> {
    return this.commit(() => {
      const seat = this.state.seat(id);
      // The edit is on its way to her, and she will say it again for the new lots.
      if (this.isStale(revision)) return { result: false };
      if (this.state.created.settings.sealed)
        throw invalidInput("this auction is sealed, so only bids that are lodged count");
      const fault = faultOfProfile(profile, this.state.created.items);
      if (fault) throw invalidInput(fault);
      const changes =
        this.state.phase === "lobby" &&
        seat.player === "person" &&
        JSON.stringify(seat.profile) !== JSON.stringify(profile);
      const seats = [{ ...seat, profile, lots: undefined, protocol: olderProtocolOf(credentials) }];
      return { entry: changes ? { type: "seats", seats } : undefined, result: changes };
    });
  }

  /** Also takes back a lodged valuation. */
  unready(id: number, credentials: Credentials = {}): Promise<void> {
    return this.changeSeat(id, credentials, withoutBids);
  }

  /** Takes the place of what she had lodged, which stands if this is refused. */
  lodge(
    id: number,
    bids: ValuationSpec | Offer,
    { keep, revision }: { keep?: boolean; revision?: number } = {},
    credentials: Credentials = {},
  ): Promise<void> {
    return this.changeSeat(id, credentials, (seat) => {
      if (this.isStale(revision))
        throw invalidInput("the lots changed just now, so these bids were not saved. Check them, and save again");
      const profile = admissionTo(this.state.created)(bids);
      const client = { secretHash: credentials.secretHash, protocol: olderProtocolOf(credentials) };
      return { ...withoutBids(seat), player: "lodged", ...holding(bids), keep, profile, notices: undefined, ...client };
    });
  }

  /** An offer that reached the buyer in another way. It never takes the place of one that was handed in sealed. */
  enterOffer(id: number, offer: Offer): Promise<void> {
    return this.changeSeat(id, "host", (seat) => {
      if (seat.offer && seat.lodgings?.at(-1)?.by !== "host")
        throw invalidInput(`${quote(seat.name)} has handed in a sealed offer, which only that supplier should change`);
      const profile = admissionTo(this.state.created)(offer);
      return { ...seat, player: seat.player === "bot" ? "bot" : "lodged", offer, profile, secretHash: undefined };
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

  /** For the debrief, once the result is out. Her values were made up, so it gives no secret away. */
  disclose(id: number, stated: ValuationSpec): Promise<void> {
    return this.commit(() => {
      const { phase, created } = this.state;
      const seat = this.state.seat(id);
      if (phase !== "finished" || !seat.dealt)
        throw new LotwiseError("wrong-phase", "only a seat with dealt values says this, after the result");
      if (seat.stated) return { result: undefined };
      admissionTo(created)(stated, { live: true });
      return { entry: { type: "seats", seats: [{ ...seat, stated }] }, result: undefined };
    });
  }

  /** A token for every person's seat, or for one. Those that were handed out before go on working. */
  allTokens(hostToken: string, only?: number): Promise<IssuedSeat[]> {
    return this.commit(() => {
      const { issued, entry } = secondTokens(
        only === undefined ? this.state.seats : [this.state.seat(only)],
        hostToken,
      );
      return { entry, result: issued };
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

  private addAll(bidders: () => Market["bidders"], marks: Partial<Seat> = {}): Promise<IssuedSeat[]> {
    return this.commit(() => {
      const { seats, nextSeatId, dealing, created } = this.state;
      this.requireOpen();
      const arrivals = bidders();
      if (arrivals.length === 0) return { result: [] };
      const total = seats.length + arrivals.length;
      if (total > LIMITS.bidders)
        throw new LotwiseError("too-large", `an auction can have at most ${LIMITS.bidders} bidders`);
      const taken = new Set(seats.map(({ name }) => nameKey(name).toLowerCase()));
      const clash = arrivals.find(({ name }) => taken.has(nameKey(name).toLowerCase()));
      if (clash) throw invalidInput(`the name ${quote(clash.name)} is taken`);
      this.checkSeats([...seats, ...arrivals], arrivals);
      const admit = admissionTo(created);
      const added = arrivals.map((bidder, at) => newSeat(nextSeatId + at, bidder, admit));
      for (const { seat } of added) {
        if (dealing.type && seat.player === "person") seat.dealt = this.randomValues(seat.id);
        Object.assign(seat, marks, seat.dealt && { random: true });
      }
      return {
        entry: { type: "seats", seats: added.map(({ seat }) => withLodging(this.state, undefined, seat, "host")) },
        result: added.map(({ issued }) => issued),
      };
    });
  }

  /** Refuses seats that the terms do not allow. `changed` are those that come or go. */
  private checkSeats(seats: readonly Market["bidders"][number][], changed: readonly { handicap?: number }[]): void {
    const { created, hasBids } = this.state;
    if (hasBids && changed.some(({ handicap }) => handicap))
      throw invalidInput("the handicaps were committed to when the first offer came, and can no longer change");
    const bidders = seats.map(({ name, handicap }) => ({ name, handicap }));
    sideOf(created).checkMarket({ ...created, bidders });
    termsOf({ ...created, seats: bidders });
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

  private changeSeat(id: number, actor: Credentials | "host", changed: (seat: Seat) => Seat): Promise<void> {
    return this.change(() => {
      const { state } = this;
      const seat = state.seat(id);
      const by = actor === "host" ? actor : mayRead(state, seat, actor) ? "bidder" : "link";
      return { type: "seats", seats: [withLodging(state, seat, changed(seat), by)] };
    });
  }

  /** Everyone's values scatter around the same worth of each item, which lies well above its reserve. */
  private randomValues(
    seatId: number,
    type = this.state.dealing.type ?? "ranked",
    deal = this.state.dealing.count,
  ): ValuationSpec {
    const { items } = this.state.created;
    const { seed } = this.state.dealing;
    checkRandomAllowed(this.state.created);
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
