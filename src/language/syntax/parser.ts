import {
  type AstNode,
  createParser,
  type LangiumCoreServices,
  LangiumParser,
  type ParseResult,
  type ParserOptions,
} from 'langium';
import { LIMITS } from '../../support/limits.ts';
import { grouped } from '../../support/words.ts';
import { isStackOverflow, LimitError } from '../findings.ts';

/** The rules that can contain themselves. Every cycle in the grammar passes through one of them. */
const NESTING_RULES = ['Expression', 'Exponent', 'Block', 'Split'];

const OPERANDS = new Set(['NUMBER', 'ID', 'STRING', 'true', 'false']);
const ARITHMETIC = "( [ ' + - * / ^";
/** For two rules, the tokens that can follow their first operand within them. */
const CONTINUATIONS = { Sum: ARITHMETIC, Expression: `${ARITHMETIC} == != < <= > >= in and or` };

const TOO_DEEP = `This is nested more deeply than the limit of ${grouped(LIMITS.nesting)} levels. Name the inner parts with def.`;

/** Counts how deep it is, and throws before the stack can overflow. After that it is of no further use. */
class DepthCountingParser extends LangiumParser {
  /** Langium tidies up in `finally`, and after an overflow that can throw another error in place of this one. */
  cause: RangeError | LimitError | undefined;
  private depth = 0;
  private nesting = new Set<unknown>();
  private continuations = new Map<unknown, ReadonlySet<string>>();

  constructor(services: LangiumCoreServices) {
    super(services);
    createParser(services.Grammar, this, services.parser.Lexer.definition).finalize();
    this.nesting = new Set(NESTING_RULES.map((name) => this.getRule(name)));
    this.continuations = new Map(
      Object.entries(CONTINUATIONS).map(([name, tokens]) => [this.getRule(name), new Set(tokens.split(' '))]),
    );
    // There are no hidden tokens to add, yet Langium would search a list for their place at each of its items.
    this['nodeBuilder'].addHiddenNodes = () => {};
  }

  override subrule(...call: Parameters<LangiumParser['subrule']>): void {
    try {
      this.countedSubrule(call);
    } catch (error) {
      if (error instanceof RangeError || error instanceof LimitError) this.cause ??= error;
      throw error;
    }
  }

  private countedSubrule(call: Parameters<LangiumParser['subrule']>): void {
    const [index, rule, ...rest] = call;
    if (this.isLoneOperand(rule)) return super.subrule(index, this.getRule('Primary')!, ...rest);
    if (!this.nesting.has(rule)) return super.subrule(...call);
    if (++this.depth > LIMITS.nesting) {
      const { startOffset, image } = this.wrapper['LA'](0);
      throw new LimitError(TOO_DEEP, { start: startOffset, end: startOffset + image.length });
    }
    try {
      super.subrule(...call);
    } finally {
      this.depth--;
    }
  }

  /** Most operands stand alone. Passing each through every level of operators makes reading a quarter slower. */
  private isLoneOperand(rule: unknown): boolean {
    const continuations = this.continuations.get(rule);
    if (continuations === undefined) return false;
    return OPERANDS.has(this.wrapper['LA'](1).tokenType.name) && !continuations.has(this.wrapper['LA'](2).image);
  }
}

/** What the parser returns for text that passes a limit: an empty model, and the reason. */
export interface GuardedResult<Node> extends ParseResult<Node> {
  readonly refusal?: LimitError;
}

/** Never throws on account of the text, and stays usable after any text. */
export class GuardedParser extends LangiumParser {
  private readonly services: LangiumCoreServices;
  private parser: DepthCountingParser | undefined;

  constructor(services: LangiumCoreServices) {
    super(services);
    this.services = services;
  }

  override parse<Node extends AstNode>(text: string, options?: ParserOptions): GuardedResult<Node> {
    try {
      if (text.length > LIMITS.characters) {
        const message = `The file is longer than the limit of ${grouped(LIMITS.characters)} characters.`;
        throw new LimitError(message, { start: 0, end: 0 });
      }
      return (this.parser ??= new DepthCountingParser(this.services)).parse<Node>(text, options);
    } catch (thrown) {
      const error = this.parser?.cause ?? thrown;
      this.parser = undefined;
      const refusal = isStackOverflow(error) ? new LimitError(TOO_DEEP, { start: 0, end: 0 }) : error;
      if (!(refusal instanceof LimitError)) throw error;
      this.parser = new DepthCountingParser(this.services);
      return { ...this.parser.parse<Node>('model Refused'), refusal };
    }
  }
}
