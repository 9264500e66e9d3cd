import { editDistance, searchKey } from "../basics/text.js";

// Someone who has lost her link joins again, under a name that is free.

/** Addresses that most providers deliver to one mailbox have one key. */
export function mailboxOf(email: string): string {
  const [local, domain] = email.normalize("NFKC").toLowerCase().split("@");
  return `${local.replace(/\+.*/, "").replaceAll(".", "")}@${domain.replace(/\.+$/, "")}`;
}

const AFTERTHOUGHTS = /^(?:again|new|phone|mobile|laptop|mr|mrs|ms|miss|dr)$/;
/** Shorter names that differ by a letter are seldom one person's: Jon and Jan. */
const SHORTEST_WITH_TYPO = 7;

interface Key {
  words: string[];
  numbers: string;
  mailbox?: string;
}

export interface Person {
  name: string;
  email?: string;
}

function keyOf({ name, email }: Person): Key {
  const plain = searchKey(name);
  return {
    words: (plain.match(/\p{L}+/gu) ?? []).filter((word) => !AFTERTHOUGHTS.test(word)),
    numbers: String(plain.match(/\d+/g) ?? ""),
    mailbox: email && mailboxOf(email),
  };
}

/** Each word of `short` is another of `long`, or its initial, and one at least is spelt out in both. */
function abbreviates(short: readonly string[], long: readonly string[]): boolean {
  const rest = long.filter((word) => !short.includes(word));
  const initials = short.filter((word) => !long.includes(word));
  const isInitial = (word: string): boolean =>
    rest.some((other) => (word.length === 1 || other.length === 1) && word[0] === other[0]);
  return short.some((word) => word.length > 1 && long.includes(word)) && initials.every(isInitial);
}

function areAlike(a: Key, b: Key): boolean {
  if (a.mailbox !== undefined && a.mailbox === b.mailbox) return true;
  // "Table 1" and "Table 2" are two, but "Ann" and "Ann 2" may be one.
  if (a.numbers && b.numbers && a.numbers !== b.numbers) return false;
  const [short, long] = a.words.length <= b.words.length ? [a.words, b.words] : [b.words, a.words];
  const [one, other] = [short.join(""), long.join("")];
  if (one === "") return false;
  const isTypo = (): boolean =>
    one.length >= SHORTEST_WITH_TYPO &&
    Math.abs(one.length - other.length) <= 1 &&
    one[0] === other[0] &&
    editDistance(one, other) <= 1;
  return one === other || abbreviates(short, long) || isTypo();
}

export function hasDouble(person: Person, others: readonly Person[]): boolean {
  const key = keyOf(person);
  return others.some((other) => areAlike(key, keyOf(other)));
}

/** Pairs, each with the earlier first, until there are `most`. */
export function likelyDoubles<P extends Person>(people: readonly P[], most = 50): [P, P][] {
  const keys = people.map(keyOf);
  const pairs: [P, P][] = [];
  for (let later = 1; later < people.length; later++)
    for (let at = 0; at < later && pairs.length < most; at++)
      if (areAlike(keys[at], keys[later])) pairs.push([people[at], people[later]]);
  return pairs;
}
