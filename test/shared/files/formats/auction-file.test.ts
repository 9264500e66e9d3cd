import { refuses } from "../samples.js";

const json = (valuation, items = '["Alpha", "Beta"]') =>
  `{ "items": ${items},\n "bidders": [\n  { "name": "Ann", "valuation": ${valuation} } ] }`;

refuses([
  [
    json('{ "type": "additive", "values": { "Alpah": 1 } }'),
    /^f: line 3, column 67: bidder "Ann", .*values.Alpah: there is no item "Alpah". Did you mean "Alpha"\?/,
  ],
  [json('{ "type": "additive", "value": {} }'), /line 3, .*unknown field "value"/],
  [json('{ "type": "additive", "values": { "Beta": -1 } }'), /line 3, .*values.Beta: cannot be negative/],
  [json('{ "type": "additive", "values": { "Beta": "1" } }'), /must be a number, not the text "1"/],
  [json('{ "type": "additive", "values": { "Beta": 1e400 } }'), /values.Beta: must be/],
  [json('{ "type": "additive", "values": { "Beta": 1, "Beta": 2 } }'), /line 3, .*"Beta" is given twice/],
  [json('{ "type": "additive", "values": { "__proto__": 1 } }'), /reserved name/],
  [json('{ "type": "addictive" }'), /type: must be one of additive, unit-demand/],
  [json('{ "type": "ranked", "values": {}, "weights": [1, 2] }'), /weights: each weight must be at most/],
  [json('{ "type": "coverage", "weights": {}, "covers": { "Beta": ["x"] } }'), /the need "x" has no weight/],
  [json('{ "type": "xos", "clauses": [] }', '["A", "A"]'), /line 1, .*two items are called "A"/],
  [json("{}", '[{ "name": "A", "reserv": 1 }]'), /unknown field "reserv"/],
  [json("{}", '["A\\u001b[2J"]'), /control characters/],
  ['{ "items": ["A",] }', /line 1, column 17: this is not valid JSON/],
  [`{ "items": ${"[".repeat(100_000)}`, /nested at most 32/],
  [JSON.stringify({ items: Array.from({ length: 10_001 }, (_, at) => `i${at}`), bidders: [] }), /at most 10000 items/],
  ['{ "type": "additive", "values": {} }', /one valuation, .* not an auction/],
]);
