// The two lists under the timeline: who got no place, and who comes next.
import { Alternatives } from "../booking/actions.js";
import { html } from "../lib/html.js";
import { inPageWords } from "../lib/messages.js";
import { clock, isPast } from "../lib/time.js";
import { REASONS, nameOf, needOf } from "../lib/words.js";

const NEXT_ARRIVALS = 7;

export const BookingLink = ({ booking, desk }) => html`
  <button type="button" class="link" onClick=${() => desk.select(booking)}>${nameOf(booking)}</button>
`;

const List = ({ title, empty, items }) => html`
  <section class="card list" aria-label=${title}>
    <h2>${title}</h2>
    ${items.length ? html`<ul>${items}</ul>` : html`<p class="muted">${empty}</p>`}
  </section>
`;

export function TurnedAway({ desk }) {
  const refused = desk.day.bookings.filter(({ status, rejection }) => status === "rejected" && rejection);
  const item = (booking) => html`
    <li key=${booking.id}>
      <div class="row">
        <time>${clock(booking.expected_arrival, desk.day)}</time>
        <${BookingLink} booking=${booking} desk=${desk} />
        <span>${REASONS[booking.rejection.reason]}</span>
      </div>
      <p class="muted">${inPageWords(booking.rejection.detail)}</p>
      <${Alternatives} booking=${booking} desk=${desk} />
    </li>
  `;
  return html`<${List} title="Turned away" empty="Nobody was turned away." items=${refused.map(item)} />`;
}

export function NextArrivals({ desk }) {
  const { day } = desk;
  const coming = day.bookings.filter(
    ({ status, session }) => status === "confirmed" && !isPast(session.last_start, day),
  );
  const item = (booking) => html`
    <li key=${booking.id} class="row">
      <time>${clock(booking.expected_arrival, day)}</time>
      <${BookingLink} booking=${booking} desk=${desk} />
      <span class="muted">${needOf(booking)}</span>
      <span class="spacer" />
      ${booking.session.firm && html`<span>Charger <b>${booking.session.charger_id}</b></span>`}
    </li>
  `;
  return html`
    <${List} title="Next arrivals" empty="No more cars are expected on this day."
      items=${coming.slice(0, NEXT_ARRIVALS).map(item)} />
  `;
}
