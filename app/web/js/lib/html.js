// Templates make DOM nodes and never parse a value as markup, so users' text stays text.
import htm from "htm";
import { h } from "preact";

export const html = htm.bind(h);
