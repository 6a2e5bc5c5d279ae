import { didYouMean } from '@odsl/model';
import { STORE_PROBLEMS } from '@odsl/store';
import type { SyntaxNode } from '@odsl/syntax';
import { changeTo } from '../flow/diagnostic.js';
import type { Report, Rule } from '../flow/rule.js';
import { writtenName } from '../names/embedded.js';
import { occurrencesIn } from '../names/occurrences.js';

/** Another script may create a schedule or a lens of any name, so only a name that looks like a typo is reported. */
export const MISSPELT_STORED_NAME: Rule = {
  kind: STORE_PROBLEMS.unknownId,
  severity: 'warning',
  atEnd({ program, flow }) {
    const reads = occurrencesIn(program.main).filter(({ kind, role }) => kind === 'stored' && role === 'read');
    if (reads.length === 0 || flow.sandbox.environment === undefined || !flow.saved.areAllKnown('tau'))
      return undefined;
    const defined = program.units
      .flatMap(occurrencesIn)
      .filter(({ kind, role }) => kind === 'stored' && role === 'definition');
    const names = new Set([
      ...defined.map(({ name }) => name),
      ...flow.saved.in('tau'),
      ...flow.sandbox.storedIds('tau'),
    ]);
    const bound = new Set(occurrencesIn(program.main).flatMap(({ node }) => boundInputOf(node) ?? []));
    return reads.flatMap(({ name, span }): Report | [] => {
      const hint = names.has(name) || bound.has(name) || name.length < 3 ? undefined : didYouMean(name, names);
      return hint
        ? {
            span,
            message: `There is no schedule, frame or lens named ${name}`,
            hint,
            fixes: [changeTo(hint.suggestion?.meant ?? name, span)],
          }
        : [];
    });
  },
};

/** The name of a lens's input, if a call binds it to a source of its own, as `lens.addInput("x", source)` does. */
function boundInputOf(node: SyntaxNode): string | undefined {
  const call = node.$container as SyntaxNode | undefined;
  if (call?.$type !== 'Call' || call.callee.$type !== 'Member' || call.arguments.length < 2) return undefined;
  return writtenName(call.arguments[0]);
}
