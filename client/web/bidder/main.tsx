import "../common/no-eval.js";
import { render } from "preact";
import { adoptLocale } from "../../../shared/basics/locale.js";
import { pageAddress, reloadOnNewToken } from "../common/address.js";
import { CodePage } from "./code-page.js";
import { JoinPage } from "./join-page.js";
import { SeatPage } from "./seat-page.js";

const { page, ...address } = pageAddress();
adoptLocale(navigator.language);
reloadOnNewToken();
const joining = address.auction ? <JoinPage address={address} /> : <CodePage />;
render(page === "join" ? joining : <SeatPage address={address} />, document.getElementById("app") as HTMLElement);
