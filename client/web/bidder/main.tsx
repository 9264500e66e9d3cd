import "../common/no-eval.js";
import { render } from "preact";
import { adoptLocale } from "../../../shared/basics/locale.js";
import { pageAddress, reloadOnNewToken } from "../common/address.js";
import { setClock } from "../common/clock.js";
import { CodePage } from "./code-page.js";
import { JoinPage } from "./join-page.js";
import { SeatPage } from "./seat-page.js";

const { page, ...address } = pageAddress();
adoptLocale(navigator.language);
reloadOnNewToken();
const joining = address.auction ? <JoinPage address={address} /> : <CodePage />;
void setClock();
render(page === "join" ? joining : <SeatPage link={address} />, document.getElementById("app") as HTMLElement);
