/** What can start markup: anywhere, in a bare address, or at the start of a line. The rest stays readable as it is. */
const MARKUP = /[\\`*_[\]<>&|~$@]|:(?=\/\/)|(?<=www)\.|^[#+=:-]|(?<=^\d+)[.)](?!\d)/gi;

/** One line of Markdown that shows the text as it is: no emphasis, HTML, icon or link, not even a bare address. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\r\n]+\s*/g, ' ')
    .trim()
    .replace(MARKUP, '\\$&');
}
