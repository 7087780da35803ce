// A bar chart with a column for each day or hour, and a bar in it for each series.
import { html } from "../lib/html.js";

/** The least of 1, 2, 4, 6, 8 and 10 times a power of ten that is enough. */
function roundTop(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 2, 4, 6, 8, 10].find((step) => step * power >= value);
}

/**
 * A series has a `name`, a `look`, `read(column)`, and perhaps `ahead(column)` for a forecast that
 * is drawn on top. A column has a `label` under it, if there is room, and a `title`.
 */
export function Bars({ summary, columns, series, write }) {
  const partsOf = ({ read, ahead }, column) => [read(column), read(column) + (ahead?.(column) ?? 0)];
  const values = columns.flatMap((column) => series.flatMap((each) => partsOf(each, column)));
  // Energy can cost less than nothing.
  const [low, top] = [Math.min(0, ...values), roundTop(Math.max(2, ...values))];
  const share = (value) => ((value - low) / (top - low)) * 100;
  const between = (one, other) => ({
    bottom: `${share(Math.min(one, other))}%`,
    height: `${Math.abs(share(one) - share(other))}%`,
  });
  const bar = (column) => (each) => {
    const [real, all] = partsOf(each, column);
    return html`
      <span class=${each.look}>
        <i style=${between(0, real)} />${all !== real && html`<i class="ahead" style=${between(real, all)} />`}
      </span>
    `;
  };
  const reading = (column) => (each) => {
    const [real, all] = partsOf(each, column);
    return `${each.name}: ${write(real)}${all === real ? "" : `, and ${write(all - real)} to come`}`;
  };
  const hasForecast = series.some(({ ahead }) => ahead && columns.some(ahead));
  return html`
    <div class="bars" role="img" aria-label=${summary}>
      ${[0, top / 2, top].map(
        (value) => html`<small class="level" style=${{ bottom: `${share(value)}%` }}><span>${write(value)}</span></small>`,
      )}
      ${columns.map(
        (column) => html`
          <div title=${[column.title, ...series.map(reading(column))].join("\n")}>
            ${series.map(bar(column))}<small>${column.label}</small>
          </div>
        `,
      )}
    </div>
    ${(series.length > 1 || hasForecast) &&
    html`
      <ul class="legend" aria-label="Legend">
        ${series.map(({ name, look }) => html`<li class=${look}><i class="key" />${name}</li>`)}
        ${hasForecast && html`<li><i class="key ahead" />Still to come</li>`}
      </ul>
    `}
  `;
}
