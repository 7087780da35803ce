// What a dry run read from a file, or each thing that is wrong with it.
import { Facts, Notice, Table, Warnings } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { count, number } from "../lib/words.js";
import { Consequences } from "../settings/consequences.js";
import { capital } from "../settings/words.js";

const ROWS_SHOWN = 50;
const FORMATS = { csv: "CSV", tsv: "TSV", xlsx: "Excel", icalendar: "Calendar", urdb: "OpenEI tariff", gtfs: "GTFS" };
const stamp = (time) => time.slice(0, 16).replace("T", " ");

export function Flaws({ problem, plain }) {
  const flaws = problem.errors?.length ? problem.errors : [problem];
  const words = ({ message }) => capital(plain(message));
  if (!flaws.some(({ row }) => row)) {
    const line = (flaw) => html`<p>${flaw.column && `${flaw.column}: `}${words(flaw)}</p>`;
    return html`<${Notice} kind="bad" role="alert"><div>${flaws.map(line)}</div><//>`;
  }
  return html`
    <${Notice} kind="bad" role="alert">
      <p><strong>Nothing was imported. </strong>Mend these in the file, and choose it again.</p>
    <//>
    <${Table} caption=${count(flaws.length, "error")} columns=${["Row", "Column", "What is wrong"]}
      rows=${flaws.map((flaw) => [flaw.row ?? "–", flaw.column ? plain(flaw.column) : "–", words(flaw)])} />
  `;
}

/** A calendar's are in both lists. */
export const warningsOf = (reply) => [...new Set([...(reply.file?.warnings ?? []), ...(reply.warnings ?? [])])];

export function Preview({ reply, plain, columns, rows, more = [] }) {
  const report = reply.file;
  const facts = report && [
    ["Read", `${count(report.rows, "row")}, ${FORMATS[report.format] ?? report.format.replaceAll("_", " ")}`],
    ["Covers", report.start && `${stamp(report.start)} to ${stamp(report.end)}`],
    ["Gaps", report.gaps.length > 0 && `${count(report.gaps.length, "gap")} with no price`],
    ["Area", report.area],
    ...more,
  ];
  const warnings = warningsOf(reply).map(plain);
  const removals = warnings.filter((text) => text.startsWith("This removes"));
  const caption =
    rows.length > ROWS_SHOWN ? `The first ${ROWS_SHOWN} of ${number(rows.length)}` : "Preview";
  return html`
    ${facts && html`<${Facts} facts=${facts} />`}
    ${rows.length > 0 && html`<${Table} ...${{ caption, columns }} rows=${rows.slice(0, ROWS_SHOWN)} />`}
    ${removals.length > 0 &&
    html`
      <section class="notice warning removals" aria-label="What goes" tabindex="0">
        <div><strong>What goes</strong>${removals.map((text) => html`<p>${text}</p>`)}</div>
      </section>
    `}
    <${Warnings} warnings=${warnings.filter((text) => !removals.includes(text))} />
    ${reply.affected && html`<${Consequences} tried=${reply.affected} />`}
  `;
}
