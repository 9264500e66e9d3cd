import "../common/no-eval.js";
import "../styles/host.css";
import "../styles/collect.css";
import "../styles/home.css";
import { type JSX, render } from "preact";
import { adoptLocale } from "../../../shared/basics/locale.js";
import { pageAddress, reloadOnNewToken } from "../common/address.js";
import { setClock } from "../common/clock.js";
import { CreatePage } from "./create-page.js";
import { HomePage } from "./home-page.js";
import { HostPage } from "./host-page.js";
import { adoptToken, operatorToken } from "./keys.js";
import { ScreenPage } from "./screen-page.js";
import { SignIn } from "./welcome.js";

function route(): JSX.Element {
  const { page, ...address } = pageAddress();
  if (page === "screen") return <ScreenPage address={address} />;
  if (address.token) {
    adoptToken(address);
    // A host's screen is often on a projector, so the token leaves the address bar.
    history.replaceState(null, "", location.pathname + location.search);
  }
  if (page === "host") return <HostPage id={address.auction} />;
  if (!operatorToken()) return <SignIn />;
  return page === "new" ? <CreatePage /> : <HomePage />;
}

adoptLocale(navigator.language);
void setClock();
reloadOnNewToken();
render(route(), document.getElementById("app") as HTMLElement);
