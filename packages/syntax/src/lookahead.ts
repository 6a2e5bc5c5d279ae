import { LLkLookaheadStrategy, type BaseParser, type ILookaheadStrategy, type IOrAlt } from 'chevrotain';

type AlternationOptions = Parameters<ILookaheadStrategy['buildLookaheadForAlternation']>[0];
type OptionalOptions = Parameters<ILookaheadStrategy['buildLookaheadForOptional']>[0];
type Choose = (this: BaseParser, choices?: IOrAlt<unknown>[]) => number | undefined;
type Decide = (this: BaseParser) => boolean;

/** One token of lookahead, worked out for each decision when it is first met. A script meets few of the grammar's. */
export class LazyLookahead extends LLkLookaheadStrategy {
  constructor() {
    super({ maxLookahead: 1 });
  }

  override buildLookaheadForAlternation(options: AlternationOptions): Choose {
    const build = (): Choose => super.buildLookaheadForAlternation(options);
    let choose: Choose | undefined;
    return function (choices) {
      return (choose ??= build()).call(this, choices);
    };
  }

  override buildLookaheadForOptional(options: OptionalOptions): Decide {
    const build = (): Decide => super.buildLookaheadForOptional(options);
    let decide: Decide | undefined;
    return function () {
      return (decide ??= build()).call(this);
    };
  }
}
