import { didYouMean } from '@odsl/model';
import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { constantNamed, namesIn } from '@odsl/runtime/semantics';
import { BASE_INPUT } from '@odsl/runtime/values';
import { spanOf } from '@odsl/syntax';
import type { Report, Rule } from '../flow/rule.js';
import { embeddedExpression } from '../names/embedded.js';

/** A smart expression's input may also come from the store, so only a name that looks like a typo is reported. */
export const MISSPELT_INPUT: Rule = {
  kind: RUNTIME_PROBLEMS.unknownName,
  severity: 'warning',
  inFormula(literal, { program, text }) {
    const formula = embeddedExpression(literal, text);
    if (!formula) return undefined;
    const inputs = [BASE_INPUT, ...program.properties];
    const candidates = inputs.filter((name) => name.length > 2);
    return namesIn(formula.tree).flatMap((node): Report | [] => {
      const { name } = node;
      const hint =
        inputs.includes(name) || constantNamed(name) !== undefined ? undefined : didYouMean(name, candidates);
      return hint ? { span: formula.place(spanOf(node)), message: `No input is named ${name}`, hint } : [];
    });
  },
};
