// Every message passes through here, so the rest of the server sees one well-behaved editor that understands all of LSP.
import {
  type Connection,
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  Message,
  type NotificationMessage,
  type Position,
  type RequestMessage,
  ResponseError,
  type ResponseMessage,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { FOR_EVERY_FORMAT } from '../features.ts';
import type { Workspace } from '../workspace.ts';
import { adapted } from './capabilities.ts';
import { UriSpellings } from './uris.ts';

/** A request that no handler should see is turned into this one. Its answer is null, or the error that it carries. */
const NO_ANSWER = 'fpomdp/noAnswer';

/** These show the document as it is, so their answer for a later version is the better one. */
const FOR_ANY_VERSION: readonly string[] = ['codeLens', 'inlayHint', 'documentSymbol', 'foldingRange'].map(
  (name) => `textDocument/${name}`,
);

interface DocumentParams {
  readonly textDocument?: { readonly uri?: string };
  readonly position?: Position;
}

function unanswered(request: RequestMessage, code?: number, reason?: string): RequestMessage {
  return { ...request, method: NO_ANSWER, params: code === undefined ? {} : new ResponseError(code, reason!) };
}

export class Wire {
  #phase: 'new' | 'running' | 'shutDown' = 'new';
  readonly #uris = new UriSpellings();
  /** The requests about a document that await their answers, by id. */
  readonly #asked = new Map<unknown, { method: string; uri: string }>();
  readonly #workspace: () => Workspace;

  constructor(workspace: () => Workspace) {
    this.#workspace = workspace;
  }

  /** Null for a notification to drop. Only a request about a document waits, so edits keep their order. */
  incoming(message: Message): Message | Promise<Message> | null {
    if (Message.isNotification(message)) {
      if (this.#phase !== 'running' && message.method !== 'exit') return null;
      if (message.method === 'textDocument/didOpen') this.#uris.remember(message.params as object);
      return this.#normalized(message);
    }
    if (!Message.isRequest(message)) return message;
    return this.#outOfTurn(message) ?? this.#afterReading(this.#normalized(message));
  }

  outgoing(message: Message): Message {
    if (Message.isResponse(message)) {
      const asked = this.#asked.get(message.id);
      const { extension, capabilities } = this.#workspace().client;
      this.#asked.delete(message.id);
      if (asked !== undefined && !extension && message.error === undefined) {
        const result = adapted(asked.method, asked.uri, message.result, capabilities);
        return this.#uris.forEditor({ ...message, result } as ResponseMessage);
      }
    }
    return this.#uris.forEditor(message);
  }

  #normalized<Call extends RequestMessage | NotificationMessage>(call: Call): Call {
    const { params } = call;
    return !params || Array.isArray(params) ? call : { ...call, params: this.#uris.forServer(params) };
  }

  /** The refusal that LSP prescribes before `initialize` and after `shutdown`. Null for a request in its turn. */
  #outOfTurn(request: RequestMessage): RequestMessage | null {
    const opens = request.method === 'initialize';
    if (this.#phase === 'shutDown') return unanswered(request, ErrorCodes.InvalidRequest, 'The server is shut down.');
    if (this.#phase === 'new' && !opens) {
      return unanswered(request, ErrorCodes.ServerNotInitialized, 'The first request must be "initialize".');
    }
    if (this.#phase === 'running' && opens) {
      return unanswered(request, ErrorCodes.InvalidRequest, 'The server is initialized already.');
    }
    this.#phase = request.method === 'shutdown' ? 'shutDown' : 'running';
    return null;
  }

  /** Holds a request about a document until its latest version is read, and keeps other formats away from Langium. */
  #afterReading(request: RequestMessage): RequestMessage | Promise<RequestMessage> {
    const { method, id } = request;
    const { textDocument, position } = (request.params ?? {}) as DocumentParams;
    const uri = textDocument?.uri;
    if (uri === undefined) return request;
    const workspace = this.#workspace();
    // Typing on at the cursor leaves a completion as good as it was.
    const upTo = method === 'textDocument/completion' ? position : undefined;
    const textMeant = (): string | undefined =>
      workspace.documents.get(uri)?.getText(upTo && { start: { line: 0, character: 0 }, end: upTo });
    const meant = textMeant();
    return workspace.modelAt(uri).then((model) => {
      if (!FOR_ANY_VERSION.includes(method) && textMeant() !== meant) {
        return unanswered(request, LSPErrorCodes.ContentModified, 'The document has changed since the request.');
      }
      if (!model?.record.source.syntax && !FOR_EVERY_FORMAT.includes(method)) return unanswered(request);
      this.#asked.set(id, { method, uri });
      return request;
    });
  }
}

/** Speaks LSP on standard input and output. The process ends when the input does. */
export function connect(workspace: () => Workspace): Connection {
  const wire = new Wire(workspace);
  class Writer extends StreamMessageWriter {
    override write(message: Message): Promise<void> {
      return super.write(wire.outgoing(message));
    }
  }
  // Given the input as a stream, the connection ends the process with it. Its types allow no writer beside a stream.
  const connection = createConnection(process.stdin, new Writer(process.stdout) as never, {
    messageStrategy: {
      handleMessage(received, next) {
        const message = wire.incoming(received);
        return message instanceof Promise ? message.then(next) : message === null ? undefined : next(message);
      },
    },
  });
  connection.onRequest(NO_ANSWER, (params: unknown) => (params instanceof ResponseError ? params : null));
  return connection;
}
