import type { Diagnostic, PublishDiagnosticsParams } from 'vscode-languageserver';
import { isSameData } from '../src/support/same-data.ts';

/** What one version of an open document has to say, about itself and about the other files of its problem. */
interface Posting {
  readonly version: number;
  readonly byFile: ReadonlyMap<string, readonly Diagnostic[]>;
}

/** An editor keeps one list of diagnostics for a file, so the lists that several documents have for it are joined. */
export class DiagnosticBoard {
  readonly #postings = new Map<string, Posting>();
  readonly #sent = new Map<string, PublishDiagnosticsParams>();
  readonly #send: (params: PublishDiagnosticsParams) => void;

  constructor(send: (params: PublishDiagnosticsParams) => void) {
    this.#send = send;
  }

  /** Replaces what the document had posted. Null is for one that was closed. */
  post(document: string, posting: Posting | null): void {
    const files = new Set(
      [this.#postings.get(document), posting].flatMap((either) => [...(either?.byFile.keys() ?? [])]),
    );
    if (posting === null) this.#postings.delete(document);
    else this.#postings.set(document, posting);
    for (const uri of files) this.#refresh(uri);
  }

  #refresh(uri: string): void {
    const own = this.#postings.get(uri);
    const diagnostics = [...(own?.byFile.get(uri) ?? [])];
    for (const posting of this.#postings.values()) {
      const others = posting === own ? [] : (posting.byFile.get(uri) ?? []);
      diagnostics.push(...others.filter((other) => !diagnostics.some((known) => isSameData(known, other))));
    }
    const params = own === undefined ? { uri, diagnostics } : { uri, version: own.version, diagnostics };
    if (!isSameData(this.#sent.get(uri), params)) this.#send(params);
    if (own === undefined && diagnostics.length === 0) this.#sent.delete(uri);
    else this.#sent.set(uri, params);
  }
}
