// Saves the day's bookings as a file, as the page has them.
import { download, path } from "../lib/api.js";
import { Button, Failure } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";

const FORMATS = { xlsx: "Excel workbook", csv: "CSV table", ics: "Calendar (iCalendar)" };

export function Download({ desk }) {
  const action = useAction();
  const { station_id, date } = desk.day;
  const save = (format) => () =>
    action.run(async () => {
      await download(path`stations/${station_id}/days/${date}/file`, { format }, `${station_id}_${date}.${format}`);
      desk.close();
    });
  return html`
    <${Dialog} title="Download this day" kind="narrow" onClose=${desk.close}>
      ${Object.entries(FORMATS).map(
        ([format, name]) => html`<${Button} icon="download" onClick=${save(format)}>${name}<//>`,
      )}
      <${Failure} problem=${action.problem} />
    <//>
  `;
}
