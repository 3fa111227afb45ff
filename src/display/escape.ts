import { printable } from "./inline.js";

/** Makes visible the characters that XML forbids or that drive a terminal. Tabs and line ends stay. */
export function fitForMarkup(text: string): string {
  return text.replace(/[^\t\n\r -~]+/g, printable);
}

/** Safe as the content or as a quoted attribute of an HTML or SVG element. */
export function escapeHtml(text: string): string {
  return fitForMarkup(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
