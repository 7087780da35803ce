// One page serves both addresses: book/{station} and my/{secret}.
import { render } from "preact";
import { html } from "../js/lib/html.js";
import { ignoreSecondTaps } from "../js/lib/taps.js";
import { Book } from "./book.js";
import { OwnBooking } from "./own.js";

const [kind, name] = location.pathname.split("/").slice(-2);
const View = kind === "book" ? Book : OwnBooking;
ignoreSecondTaps();
render(html`<${View} at=${`./${name}`} />`, document.getElementById("app"));
