// @ts-check
// Rings when the driver must go to their car. A browser allows sound only after a tap.
import { useEffect, useRef, useState } from "preact/hooks";
import { useListener } from "../js/lib/hooks.js";
import { html } from "../js/lib/html.js";

const BEEP_SECONDS = 0.25;

/** @param {AudioContext} audio @param {number} beeps */
function ring(audio, beeps) {
  navigator.vibrate?.(Array(2 * beeps - 1).fill(BEEP_SECONDS * 1000));
  audio.resume();
  for (let beep = 0; beep < beeps; beep++) {
    const start = audio.currentTime + 2 * beep * BEEP_SECONDS;
    const tone = new OscillatorNode(audio, { frequency: beep % 2 ? 1175 : 880 });
    tone.connect(new GainNode(audio, { gain: 0.4 })).connect(audio.destination);
    tone.start(start);
    tone.stop(start + BEEP_SECONDS);
  }
}

/** What the driver is wanted for, if anything. @param {import("./types.js").Own} booking */
function summonsOf({ stage, place, overstays, change }) {
  if (overstays) return "move";
  if (stage === "charging") return change;
  return stage === "called" || stage === "done" ? `${stage} ${place?.charger_id}` : null;
}

/** @param {{booking: import("./types.js").Own}} props */
export function Alarm({ booking }) {
  const [audio, setAudio] = useState(null);
  const [wakings, setWakings] = useState(0);
  const before = useRef(booking);
  useEffect(() => {
    const summons = summonsOf(booking);
    const isCutShort = before.current.stage === "charging" && booking.stage === "waiting";
    if (audio && (isCutShort || (summons && summons !== summonsOf(before.current)))) ring(audio, 6);
    before.current = booking;
  }, [booking]);

  // A phone that sleeps runs no page, so its screen is kept on. A hidden page loses that lock.
  const isHere = ["waiting", "called", "charging", "done"].includes(booking.stage ?? "");
  useListener(document, "visibilitychange", () => setWakings((/** @type {number} */ count) => count + 1));
  useEffect(() => {
    const lock = audio && isHere ? navigator.wakeLock?.request("screen").catch(() => null) : null;
    return () => lock?.then((held) => held?.release());
  }, [audio, isHere, wakings]);

  function toggle() {
    audio?.close();
    const next = audio ? null : new AudioContext();
    if (next) ring(next, 1);
    setAudio(next);
  }
  if (!isHere) return null;
  const occasion = booking.stage === "waiting" ? "when I am called" : "when I must move";
  return html`
    <label class="card alarm">
      <span>Ring and vibrate ${occasion}<small>Keep this page open.</small></span>
      <input type="checkbox" role="switch" checked=${Boolean(audio)} onChange=${toggle} />
    </label>
  `;
}
