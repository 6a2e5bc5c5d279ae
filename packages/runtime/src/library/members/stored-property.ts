import { Precision } from '@odsl/model';
import type { Context } from '../../declarations/context.js';
import type { ParameterType, PropertyDeclaration, StringContent, TypeName } from '../../declarations/declaration.js';
import { orNull, take, text } from '../../declarations/parameters.js';
import type { PropertyHolder } from '../../values/object.js';
import { unwrap, type Value } from '../../values/value.js';
import { precision } from './precision.js';

export interface StoredProperty {
  readonly name: string;
  readonly type: TypeName;
  readonly summary: string;
  readonly takes: ParameterType<Value | undefined>;
  readonly holds?: StringContent;
  /** The expression that the example assigns, and what it prints if that differs from the expression's text. */
  readonly sample: readonly [expression: string, printed?: string];
  readonly fallback?: Value;
  readonly afterwards?: (owner: PropertyHolder, value: Value, context: Context) => void;
}

/**
 * Declares a property that is stored with its owner's custom properties, but is type-checked when it is set. `owner` is
 * the expression that creates an owner in the example.
 */
export function storedProperty<Owner extends PropertyHolder & Value>(
  owner: string,
  { name, type, summary, takes, holds, sample, fallback = null, afterwards }: StoredProperty,
): PropertyDeclaration<Owner> {
  const [expression] = sample;
  const printed = sample[1] ?? expression.replace(/^"|"$/g, '');
  return {
    name,
    type,
    summary,
    takes,
    holds,
    example: [`x = ${owner}\nx.${name} = ${expression}\nprint x.${name}`, printed],
    get: (holder) => holder.property(name) ?? fallback,
    set: (holder, value, context): Value => {
      holder.setProperty(name, take(takes, value, context) ?? null);
      afterwards?.(holder, unwrap(value), context);
      return holder;
    },
  };
}

export const label = (name: string, summary: string, sample: string): StoredProperty => ({
  name,
  type: 'String',
  summary,
  takes: orNull(text),
  sample: [`"${sample}"`],
});

export const precisionProperty = <Owner extends PropertyHolder & Value>(owner: string): PropertyDeclaration<Owner> => ({
  ...storedProperty<Owner>(owner, {
    name: 'precision',
    type: 'Precision',
    summary: 'How its values are rounded.',
    takes: precision,
    sample: [''],
    fallback: Precision.UNSET,
  }),
  example: [`x = ${owner}\nx.precision.scale = 2\nprint x.precision.scale`, '2'],
});
