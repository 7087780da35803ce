// Saves the day's schedule as a file.
import { download, path } from "../lib/api.js";
import { Button, Failure } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";

const FORMATS = { xlsx: "Excel workbook", csv: "CSV table", ics: "Calendar (iCalendar)" };

export function Download({ desk }) {
  const action = useAction();
  const id = desk.day.schedule_id;
  const save = (format) => () =>
    action.run(async () => {
      await download(path`schedules/${id}`, { format }, `${id}.${format}`);
      desk.close();
    });
  return html`
    <${Dialog} title="Download the schedule" kind="narrow" onClose=${desk.close}>
      ${Object.entries(FORMATS).map(
        ([format, name]) => html`<${Button} icon="download" onClick=${save(format)}>${name}<//>`,
      )}
      <${Failure} problem=${action.problem} />
    <//>
  `;
}
