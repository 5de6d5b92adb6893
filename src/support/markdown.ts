/** One line of Markdown that shows the text as it is: no emphasis, HTML, icon or link, not even a bare address. */
export function escapeMarkdown(text: string): string {
  return text.replace(/[\r\n]+\s*/g, ' ').replace(/[!-/:-@[-`{-~]/g, '\\$&');
}
