"""A whole bidder in Python. It needs only the websockets package (python3-websockets on Debian).

    python3 bidder.py SEAT_URL '{"Ticket": [30, 30, 18], "Kayak": 200}'

A list values a lot's first, second, ... unit and never rises. A number values the first unit. Values add up.
If the host renames or removes a lot meanwhile, the values follow. If the currency changes, it stops.
"""

import asyncio
import json
import secrets
import sys
from collections import Counter
from urllib.parse import urlsplit

import websockets


class Bidder:
    def __init__(self, auction, values):
        names = [item["name"] for item in auction["items"]]
        self.supply = [item.get("quantity", 1) for item in auction["items"]]
        self.q = 1 / auction["k"]  # the chance of keeping a claimed unit: 1 outside the lottery
        self.values = {}
        for name, value in values.items():
            if name not in names:
                sys.exit(f"This auction has no lot called {name!r}.")
            units = value if isinstance(value, list) else [value]
            if units != sorted(units, reverse=True):
                sys.exit(f"The values of {name!r} must not rise.")
            self.values[names.index(name)] = units

    def gains(self, item, won=0):
        """Yields what one more sure unit adds to `won` sure ones and 0, 1, 2, ... claims."""
        expected = self.values.get(item, [])[won:]
        while True:
            yield expected[0] if expected else 0
            # A further claim is kept with chance q, and then the sure unit comes one later in her list.
            expected = [(1 - self.q) * now + self.q * later for now, later in zip(expected, expected[1:] + [0])]

    def demand(self, query, interest):
        items, value = [], 0
        for item, price in zip(interest, query["prices"]):
            tiers = {tier["after"]: tier["price"] for tier in query.get("tiers", []) if tier["item"] == item}
            # Gains fall and prices rise, so she stops at the first claim that does not pay.
            for held, gain in zip(range(self.supply[item]), self.gains(item)):
                price = tiers.get(held, price)
                if self.q * gain <= price:
                    break
                items.append(item)
                value += self.q * gain
        return {"items": items, "value": value}

    def answer(self, query, interest):
        if query["kind"] == "demand":
            return self.demand(query, interest)
        if query["kind"] == "gain":
            item = query["item"]
            gains = self.gains(item, query["won"].count(item))
            for _ in range(query["pending"].count(item)):
                next(gains)
            return {"gain": next(gains)}
        if query["kind"] == "value":
            counts = Counter(query["items"])
            return {"value": sum(sum(self.values.get(item, [])[:count]) for item, count in counts.items())}
        if query["kind"] == "nonce":
            return {"nonce": secrets.token_hex(16)}
        return None  # declines


def after_edit(values, edit):
    """The changes of one edit happen at once, so two lots can swap names."""
    names = {}
    for change in edit:
        if change["kind"] == "currency":
            sys.exit(f"The host changed the currency to {change['to']}. Check your values, and run it again.")
        if change["kind"] in ("renamed", "removed") and change["lot"] in values:
            name = names[change["lot"]] = change.get("to")
            print(f"{change['lot']!r} " + (f"is now called {name!r}." if name else "was taken out."), file=sys.stderr)
    return {names.get(name, name): value for name, value in values.items() if names.get(name, name)}


async def bid(link, values):
    revision = None  # how many edits of the lots the values have followed
    async with websockets.connect(f"{link.scheme.replace('http', 'ws')}://{link.netloc}/ws", max_size=None) as socket:

        async def send(**message):
            await socket.send(json.dumps(message))

        await send(type="hello", protocol=2, auction=link.path.split("/")[2], token=link.fragment)
        async for text in socket:
            message = json.loads(text)
            if message["type"] == "auction":
                edits = message["auction"].get("edits", [])
                for edit in [] if revision is None else edits[revision:]:
                    values = after_edit(values, edit)
                revision = len(edits)
                bidder = Bidder(message["auction"], values)
                await send(type="ready", interest=sorted(bidder.values), revision=revision)
            elif message["type"] == "state":
                state = message["state"]
                if state["phase"] in ("finished", "cancelled"):
                    return state["receipt"]["result"] if state["receipt"] else "cancelled"
                # If the host started before she was ready, every lot is priced.
                interest = range(len(bidder.supply)) if state["interest"] is None else state["interest"]
            elif message["type"] == "queries":
                answers = [bidder.answer(query, interest) for query in message["queries"]]
                await send(type="answers", round=message["round"], answers=answers)
            elif message["type"] == "error":
                sys.exit(message["message"])
    raise ConnectionError("the server closed the socket")


if __name__ == "__main__":
    if len(sys.argv) != 3 or "/bid/" not in sys.argv[1]:
        sys.exit(__doc__)
    try:
        print(json.dumps(asyncio.run(bid(urlsplit(sys.argv[1]), json.loads(sys.argv[2])))))
    except json.JSONDecodeError as error:
        sys.exit(f"The values are not JSON: {error}")
    except (OSError, websockets.WebSocketException) as error:
        sys.exit(f"No connection: {error}. Run it again to take the seat back.")
