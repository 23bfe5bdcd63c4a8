/** Makes text safe inside an HTML or SVG element or attribute. XML forbids control characters, so they become spaces. */
export function escapeMarkup(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
