// A whole bidder with nothing but `ws`. Each lot adds its own value.
// Usage: node minimal-bot.mjs SEAT_URL '{"Pontoon A": 900, "Slipway": 800}'
import WebSocket from "ws";

const link = new URL(process.argv[2]);
const valuesByName = new Map(Object.entries(JSON.parse(process.argv[3])));
const socket = new WebSocket(`${link.origin.replace("http", "ws")}/ws`);
const send = (message) => socket.send(JSON.stringify(message));
let values = [];
let q = 1;

function answer(query) {
  const total = (items) => items.reduce((sum, item) => sum + values[item], 0);
  if (query.kind === "demand") {
    // She keeps each lot with probability q, so it is worth q times its value.
    const items = [...values.keys()].filter((item) => q * values[item] > query.prices[item]);
    return { items, value: q * total(items) };
  }
  if (query.kind === "gain") return { gain: values[query.item] };
  if (query.kind === "value") return { value: total(query.items) };
  if (query.kind === "nonce") return { nonce: crypto.randomUUID() };
  return null;
}

socket.on("open", () => {
  send({ type: "hello", protocol: 1, auction: link.pathname.split("/")[2], token: link.hash.slice(1) });
  send({ type: "ready" });
});

socket.on("message", (data) => {
  const message = JSON.parse(data);
  if (message.type === "auction") {
    values = message.auction.items.map(({ name }) => valuesByName.get(name) ?? 0);
    q = 1 / message.auction.k;
  } else if (message.type === "queries") {
    send({ type: "answers", round: message.round, answers: message.queries.map(answer) });
  } else if (message.type === "error") {
    console.error(message.message);
  } else if (message.type === "state" && ["finished", "cancelled"].includes(message.state.phase)) {
    console.log(JSON.stringify(message.state.receipt?.result ?? "cancelled"));
    socket.close();
  }
});
