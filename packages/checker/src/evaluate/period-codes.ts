import { CurveDate, formatWall, padded, resolveTenor, type Tenor } from '@odsl/model';
import { CurveValue } from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { soleSample } from '../flow/samples.js';
import { spellType } from '../types/labels.js';
import { propertyOf } from '../types/properties.js';
import type { Type } from '../types/type.js';

// What the editor offers and says for the key of an element, and for a period code.

const RELATIVE_CODES = [
  ...Array.from({ length: 12 }, (_, at) => `M${padded(at + 1, 2)}`),
  ...'Q01 Q02 Q03 Q04 S01 S02 Y01 Y02 Y03 W01 D01 DA BOM'.split(' '),
];

/** `owner` is the curve, or the curve date, that the code is for. */
export function describePeriodCode(flow: Flow, node: ast.Expression, owner: Type, isLookup = false): void {
  const { notes, sandbox } = flow;
  if (!notes) return;
  const given = owner.value ?? soleSample(owner);
  const curve = given instanceof CurveValue ? given : undefined;
  const ondate = curve?.ondate ?? (given instanceof CurveDate ? given : undefined);
  const tenorOf = (code: string): Tenor | undefined =>
    ondate && sandbox.attempt(() => resolveTenor(code, ondate)).result;
  const describe = (tenor: Tenor | undefined): string | undefined =>
    tenor &&
    `${tenor.type} ${tenor.absolute} (${tenor.relative}): delivery from ${formatWall(tenor.start)} to ${formatWall(tenor.end)}, expiry on ${formatWall(tenor.expiry)}`;
  if (flow.holdsCursor(node)) {
    const held = isLookup ? curve?.contracts.map(({ tenor }) => tenor) : undefined;
    if (!held) notes.offerWords(RELATIVE_CODES);
    for (const tenor of held ?? RELATIVE_CODES.flatMap((code) => tenorOf(code) ?? []))
      for (const code of [tenor.relative, tenor.absolute]) notes.choices.set(code, describe(tenor));
  }
  const description = node.$type === 'StringLiteral' ? describe(tenorOf(node.value)) : undefined;
  if (description) notes.descriptions.set(node, description);
}

export function describeKey(flow: Flow, node: ast.Expression, owner: Type): void {
  if (node.$type !== 'StringLiteral' || !flow.notes) return;
  if (owner.kind === 'Curve' || owner.kind === 'Contracts') describePeriodCode(flow, node, owner, true);
  if (owner.kind !== 'Object' && owner.kind !== 'Row') return;
  if (flow.holdsCursor(node))
    for (const [name, type] of owner.properties ?? []) flow.notes.choices.set(name, spellType(type));
  const type = propertyOf(owner, node.value);
  if (type) flow.notes.descriptions.set(node, `${node.value}: ${spellType(type)}`);
}
