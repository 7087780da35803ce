// What a dry run read from a file, or each thing that is wrong with it.
import { Facts, Notice, Table } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { count, number } from "../lib/words.js";

const ROWS_SHOWN = 50;
const stamp = (time) => time.slice(0, 16).replace("T", " ");

export function Flaws({ problem }) {
  const flaws = problem.errors ?? [];
  if (!flaws.some(({ row }) => row)) {
    return html`<${Notice} kind="bad" role="alert"><p>${problem.message}</p><//>`;
  }
  return html`
    <${Notice} kind="bad" role="alert">
      <p><strong>Nothing was imported. </strong>Mend these in the file, and choose it again.</p>
    <//>
    <${Table} caption=${count(flaws.length, "error")} columns=${["Row", "Column", "What is wrong"]}
      rows=${flaws.map(({ row, column, message }) => [row ?? "–", column ?? "–", message])} />
  `;
}

export function Preview({ report, columns, rows }) {
  const facts = report && [
    ["Read", `${count(report.rows, "row")} of ${report.format}`],
    ["Covers", report.start && `${stamp(report.start)} to ${stamp(report.end)}`],
    ["Gaps", report.gaps.length > 0 && `${count(report.gaps.length, "gap")} with no price`],
    ["Area", report.area],
    ["Encoding", report.charset],
  ];
  const caption =
    rows.length > ROWS_SHOWN ? `The first ${ROWS_SHOWN} of ${number(rows.length)}` : "Preview";
  return html`
    ${facts && html`<${Facts} facts=${facts} />`}
    ${report?.warnings.map((warning) => html`<${Notice} kind="warning"><p>${warning}</p><//>`)}
    ${rows.length > 0 && html`<${Table} ...${{ caption, columns }} rows=${rows.slice(0, ROWS_SHOWN)} />`}
  `;
}
