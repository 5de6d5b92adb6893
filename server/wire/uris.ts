// Editors spell one URI in many ways: `C:` or `c%3A`, `%c3%a9` or `%C3%A9`, `(` or `%28`. The server knows only the
// normalised spelling, and each editor only its own.
import { UriUtils } from 'langium';

/** The places where a message from an editor names a document. */
interface Named {
  readonly textDocument?: { readonly uri?: unknown };
  readonly uri?: unknown;
  readonly arguments?: unknown;
}

function normalized(uri: unknown): unknown {
  if (typeof uri !== 'string') return uri;
  try {
    // Some editors write a network path with four slashes.
    return UriUtils.normalize(uri.replace(/^file:\/{4,}/, 'file://'));
  } catch {
    return uri;
  }
}

export class UriSpellings {
  /** By normalised URI, where the editor's differs. It outlives the document, whose diagnostics are withdrawn later. */
  readonly #spellings = new Map<unknown, unknown>();

  /** The spelling under which a document is opened is the one that the editor will know it by. */
  remember(opened: Named | undefined): void {
    const uri = opened?.textDocument?.uri;
    if (normalized(uri) === uri) this.#spellings.delete(uri);
    else this.#spellings.set(normalized(uri), uri);
  }

  forServer(params: Named): Named {
    const { textDocument, uri, arguments: args } = params;
    return {
      ...params,
      ...(textDocument && { textDocument: { ...textDocument, uri: normalized(textDocument.uri) } }),
      ...(uri !== undefined && { uri: normalized(uri) }),
      ...(Array.isArray(args) && args.length > 0 && { arguments: args.with(0, normalized(args[0])) }),
    };
  }

  /** A URI can be anywhere in a message: in a location, among a command's arguments, or the key of an edit. */
  forEditor<Value>(value: Value): Value {
    return this.#spellings.size === 0 ? value : (this.#respelt(value) as Value);
  }

  #respelt(value: unknown): unknown {
    if (typeof value === 'string') return this.#spellings.get(value) ?? value;
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.#respelt(item));
    return Object.fromEntries(Object.entries(value).map((entry) => entry.map((part) => this.#respelt(part))));
  }
}
