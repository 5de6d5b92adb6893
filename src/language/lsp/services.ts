import { inject, type Module } from 'langium';
import {
  createDefaultModule,
  createDefaultSharedModule,
  type DefaultSharedModuleContext,
  type LangiumServices,
  type LangiumSharedServices,
  type PartialLangiumServices,
  type PartialLangiumSharedServices,
} from 'langium/lsp';
import { FpomdpGeneratedModule, FpomdpGeneratedSharedModule } from '../generated/module.ts';
import { ParserModule } from '../module.ts';
import { CODE_ACTIONS } from './code-actions.ts';
import { COMPLETION } from './completion.ts';
import { VALIDATOR } from './diagnostics.ts';
import { FORMATTER } from './formatter.ts';
import { HOVER } from './hover.ts';
import { DEFINITIONS, HIGHLIGHTS, REFERENCES, RENAMING } from './navigation.ts';
import { OUTLINE } from './outline.ts';
import { FpomdpSemanticTokenProvider } from './semantic-tokens.ts';
import { SIGNATURE_HELP } from './signature-help.ts';

const EditingModule: Module<LangiumServices, PartialLangiumServices> = {
  validation: { DocumentValidator: () => VALIDATOR },
  lsp: {
    CodeActionProvider: () => CODE_ACTIONS,
    CompletionProvider: () => COMPLETION,
    DefinitionProvider: () => DEFINITIONS,
    DocumentHighlightProvider: () => HIGHLIGHTS,
    DocumentSymbolProvider: () => OUTLINE,
    Formatter: () => FORMATTER,
    HoverProvider: () => HOVER,
    ReferencesProvider: () => REFERENCES,
    RenameProvider: () => RENAMING,
    SemanticTokenProvider: (services) => new FpomdpSemanticTokenProvider(services),
    SignatureHelp: () => SIGNATURE_HELP,
  },
};

export interface FpomdpServices {
  readonly shared: LangiumSharedServices;
  readonly fpomdp: LangiumServices;
}

/** Everything that an editor needs of the language itself. The extra modules add to it, or replace parts of it. */
export function createFpomdpServices(
  context: DefaultSharedModuleContext,
  extra: Module<LangiumServices, PartialLangiumServices> = {},
  extraShared: Module<LangiumSharedServices, PartialLangiumSharedServices> = {},
): FpomdpServices {
  const shared = inject(createDefaultSharedModule(context), FpomdpGeneratedSharedModule, extraShared);
  const fpomdp = inject(createDefaultModule({ shared }), FpomdpGeneratedModule, ParserModule, EditingModule, extra);
  shared.ServiceRegistry.register(fpomdp);
  // Without a client, nothing would ever answer the request for settings that building a document waits for.
  if (context.connection === undefined) void shared.workspace.ConfigurationProvider.initialized({});
  return { shared, fpomdp };
}
