import {
  createDefaultCoreModule,
  createDefaultSharedCoreModule,
  DefaultValueConverter,
  EmptyFileSystem,
  inject,
  type GrammarAST,
  type LangiumCoreServices,
  type Module,
  type PartialLangiumCoreServices,
  type ValueType,
} from 'langium';
import { OdslGeneratedModule, OdslGeneratedSharedModule } from './generated/module.js';
import { OdslLexer } from './lexer.js';
import { LazyLookahead } from './lookahead.js';
import { Expectations, OdslParser } from './parser.js';
import { OdslTokenBuilder } from './tokens.js';

export interface OdslParserServices {
  parser: { Lexer: OdslLexer; LangiumParser: OdslParser; ParserErrorMessageProvider: Expectations };
}

export type OdslServices = LangiumCoreServices & OdslParserServices;

class OdslValueConverter extends DefaultValueConverter {
  /** Strings have no escapes, and their line ends do not depend on how the file was saved. */
  protected override runConverter(rule: GrammarAST.AbstractRule, input: string): ValueType {
    return rule.name === 'STRING' ? input.slice(1, -1).replace(/\r\n?/g, '\n') : input;
  }
}

const OdslModule: Module<OdslServices, PartialLangiumCoreServices & OdslParserServices> = {
  parser: {
    TokenBuilder: () => new OdslTokenBuilder(),
    Lexer: (services) => new OdslLexer(services),
    ValueConverter: () => new OdslValueConverter(),
    ParserConfig: () => ({ maxLookahead: 1, recoveryEnabled: false, lookaheadStrategy: new LazyLookahead() }),
    ParserErrorMessageProvider: () => new Expectations(),
    LangiumParser: (services) => new OdslParser(services, services.parser.ParserErrorMessageProvider),
  },
};

export function createOdslServices(): OdslServices {
  const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), OdslGeneratedSharedModule);
  return inject(createDefaultCoreModule({ shared }), OdslGeneratedModule, OdslModule);
}
