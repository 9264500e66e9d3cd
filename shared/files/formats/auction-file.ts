import { invalidInput } from "../../basics/errors.js";
import { lookalikes } from "../names.js";
import type { Format } from "../source.js";

/** Lotwise's own JSON. Names that only look alike stay apart here, because programs write it and mean them so. */
export const auctionFile: Format<"json"> = {
  name: "json",
  title: "auction file",
  read: ({ json, check, warn }) =>
    json?.read((document) => {
      if ((document as { type?: unknown }).type)
        throw invalidInput('this is one valuation, as "lotwise bot" takes it, and not an auction');
      const market = check(document);
      for (const pair of lookalikes(market)) warn(`${pair}. They were kept apart`);
      return market;
    }),
};
