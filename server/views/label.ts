const ZERO_WIDTH_SPACE = '\u200b';

/** VS Code makes links of `[a](b)` and icons of `$(a)` in notifications, lenses and lists. This keeps both as text. */
export function plainLabel(text: string): string {
  return text.replaceAll(/[\]$](?=\()/g, `$&${ZERO_WIDTH_SPACE}`);
}
