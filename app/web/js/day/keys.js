// Moves the focus between the timeline's holds with the arrow keys, Home and End.

const holdsIn = (lane) => [...lane.querySelectorAll(".hold")];
const middle = (hold) => hold.offsetLeft + hold.offsetWidth / 2;

/** The hold nearest in time, on the next charger in that direction that has any. */
function across(hold, direction) {
  let lane = hold.closest(".lane")[direction];
  while (lane && !holdsIn(lane).length) lane = lane[direction];
  const distance = (other) => Math.abs(middle(other) - middle(hold));
  return lane && holdsIn(lane).sort((one, other) => distance(one) - distance(other))[0];
}

const MOVES = {
  ArrowLeft: (hold, row) => row[row.indexOf(hold) - 1],
  ArrowRight: (hold, row) => row[row.indexOf(hold) + 1],
  ArrowUp: (hold) => across(hold, "previousElementSibling"),
  ArrowDown: (hold) => across(hold, "nextElementSibling"),
  Home: (_, row) => row[0],
  End: (_, row) => row.at(-1),
};

export function moveFocus(event) {
  const hold = event.target.closest(".hold");
  if (!hold || !MOVES[event.key] || event.altKey) return;
  event.preventDefault();
  const next = MOVES[event.key](hold, holdsIn(hold.closest(".lane")));
  if (!next) return;
  for (const each of holdsIn(event.currentTarget)) each.tabIndex = each === next ? 0 : -1;
  next.focus();
}
