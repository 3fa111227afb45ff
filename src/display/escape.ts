/** Safe as the content or as a quoted attribute of an HTML or SVG element. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
