import {
  type AstNode,
  createDefaultCoreModule,
  createDefaultSharedCoreModule,
  EmptyFileSystem,
  inject,
  isLeafCstNode,
  type LangiumCoreServices,
  type Module,
  type PartialLangiumCoreServices,
  type ValueConverter,
} from 'langium';
import { FpomdpGeneratedModule, FpomdpGeneratedSharedModule } from './generated/module.ts';
import { createLexer } from './syntax/lexer.ts';
import { GuardedParser, type GuardedResult } from './syntax/parser.ts';
import { nameOf } from './syntax/scanner.ts';
import { SYNTAX_MESSAGES } from './syntax/syntax-messages.ts';

/** The lexer tells the one longer start that two rules share. Four tokens would double the time to build the parser. */
const LOOKAHEAD = 2;

function createValueConverter(): ValueConverter {
  return {
    convert(text, node) {
      // Only a token is converted: Langium passes the result through here again for the rule around it.
      if (!isLeafCstNode(node)) return text;
      const { name } = node.tokenType;
      if (name === 'NUMBER') return Number(text);
      return name === 'ROWS' ? text : nameOf(text);
    },
  };
}

/** The parser, as the command line and the language server share it. */
export const ParserModule: Module<LangiumCoreServices, PartialLangiumCoreServices> = {
  parser: {
    Lexer: (services) => createLexer(services.Grammar),
    LangiumParser: (services) => new GuardedParser(services),
    ParserConfig: () => ({ maxLookahead: LOOKAHEAD }),
    ParserErrorMessageProvider: () => SYNTAX_MESSAGES,
    ValueConverter: createValueConverter,
  },
};

let services: LangiumCoreServices | undefined;

export function parse<Node extends AstNode>(text: string, rule?: string): GuardedResult<Node> {
  if (services === undefined) {
    const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), FpomdpGeneratedSharedModule);
    services = inject(createDefaultCoreModule({ shared }), FpomdpGeneratedModule, ParserModule);
  }
  return services.parser.LangiumParser.parse<Node>(text, { rule });
}
