import {
  choose,
  didYouMean,
  DISTRIBUTIONS,
  listed,
  OBSERVED_SETTINGS,
  ROUNDING_MODES,
  type OdslError,
} from '@odsl/model';
import type { ast } from '@odsl/syntax';
import type { Context } from '../declarations/context.js';
import { number, take, text, wholeFrom } from '../declarations/parameters.js';
import { distribution, observed } from '../library/functions/series.js';
import { decimals } from '../library/members/precision.js';
import { hosted, notYet, problem } from '../problems.js';
import type { Value } from '../values/value.js';
import { compileExpression } from './expressions.js';
import type { Execute } from './frame.js';
import type { Scope } from './scope.js';
import { compilePeek } from './variables.js';

interface Option {
  /** The bare words that it takes. Such a word means itself, even if a variable has that name. */
  readonly words?: readonly string[];
  /** The setting that it changes, if the results of built-ins depend on that. */
  readonly changes?: 'decimals' | 'mode' | 'missing' | 'observed' | 'distribution';
  /** Whether a word is one that the vendor's manual does not define. */
  readonly isExtension?: ((word: string) => boolean) | undefined;
  /** `value` is null if none was written. */
  apply(value: Value, context: Context): void;
}

function wordOption<Word extends string>(
  words: readonly Word[],
  what: string,
  apply: (word: Word, context: Context) => void,
): Option {
  return {
    words,
    apply: (value, context): void => {
      apply(choose(typeof value === 'boolean' ? String(value) : take(text, value, context), words, what), context);
    },
  };
}

export const OPTIONS: ReadonlyMap<string, Option> = new Map(
  Object.entries<Option>({
    precision: {
      changes: 'decimals',
      words: ['ignore'],
      apply: (value, context) => {
        if (typeof value === 'string') choose(value, ['ignore'], 'a number or "ignore"');
        const most = typeof value === 'string' ? Infinity : take(decimals, value, context);
        context.settings.rounding = { ...context.settings.rounding, decimals: most };
      },
    },
    rounding: {
      changes: 'mode',
      ...wordOption(ROUNDING_MODES, 'a rounding method', (mode, { settings }) => {
        settings.rounding = { ...settings.rounding, mode };
      }),
    },
    missing: {
      changes: 'missing',
      words: ['ignore'],
      apply: (value, context) => {
        if (typeof value === 'string')
          context.settings.missing = choose(value, ['ignore'] as const, 'a number or "ignore"');
        else context.settings.missing = value === null ? 'use' : take(number, value, context);
      },
    },
    observed: {
      changes: 'observed',
      isExtension: observed.isExtension,
      ...wordOption(['default', ...OBSERVED_SETTINGS], 'an observed setting', (word, { settings }) => {
        settings.observed = word === 'default' ? undefined : word;
      }),
    },
    distribution: {
      changes: 'distribution',
      isExtension: distribution.isExtension,
      ...wordOption(DISTRIBUTIONS, 'a distribution', (word, { settings }) => {
        settings.distribution = word;
      }),
    },
    while_limit: {
      apply: (value, context) => {
        context.settings.whileLimit = take(wholeFrom(1), value, context);
      },
    },
    // `autoscale` and `crs` accept only the value that matches the existing behaviour.
    autoscale: wordOption(['on', 'off'], 'on or off', (word) => {
      if (word === 'on') throw hosted('Autoscaling');
    }),
    crs: wordOption(['earth', 'planar'], 'a coordinate system', (word) => {
      if (word === 'planar') throw notYet('`set crs planar`');
    }),
    auto_follow_references: wordOption(['true', 'false'], 'true or false', (word, { settings }) => {
      settings.followsReferences = word === 'true';
    }),
    credentials: {
      apply: () => {
        throw hosted('`set credentials`');
      },
    },
  }),
);

export function compileSet(node: ast.Setting, scope: Scope): Execute {
  const option = OPTIONS.get(node.option);
  const given = node.value;
  const evaluate = given && compileExpression(given, scope);
  const word = given?.$type === 'Name' && option?.words ? given.name : undefined;
  const peek = word === undefined ? undefined : compilePeek(word, scope);
  return (frame) => {
    if (!option) throw scope.wordSite(node).locate(unknownOption(node.option));
    const isWord = word !== undefined && (option.words?.includes(word.toLowerCase()) || peek?.(frame) === undefined);
    const value = isWord ? word : (evaluate?.(frame) ?? null);
    scope.site(given ?? node).attempt(() => {
      option.apply(value, scope.session);
    });
    return false;
  };
}

export function unknownOption(name: string): OdslError {
  const hint = didYouMean(name, OPTIONS.keys()) ?? `The options are ${listed([...OPTIONS.keys()], 'and')}.`;
  return problem('badSetting', `There is no option named ${name}`, hint);
}
