import "../common/no-eval.js";
import { render } from "preact";
import { pageAddress, reloadOnNewToken } from "../common/address.js";
import { JoinPage } from "./join-page.js";
import { SeatPage } from "./seat-page.js";

const { page, ...address } = pageAddress();
reloadOnNewToken();
render(
  page === "join" ? <JoinPage address={address} /> : <SeatPage address={address} />,
  document.getElementById("app") as HTMLElement,
);
