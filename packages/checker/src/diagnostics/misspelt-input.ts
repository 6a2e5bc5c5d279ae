import { didYouMean } from '@odsl/model';
import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { constantNamed, namesIn } from '@odsl/runtime/semantics';
import { BASE_INPUT } from '@odsl/runtime/values';
import { spanOf } from '@odsl/syntax';
import type { Report, Rule } from '../flow/rule.js';
import { peek } from '../flow/variables.js';
import { embeddedExpression } from '../names/embedded.js';

/** A smart expression's input may also come from the store, so only a name that looks like a typo is reported. */
export const MISSPELT_INPUT: Rule = {
  kind: RUNTIME_PROBLEMS.unknownName,
  severity: 'warning',
  inFormula(literal, flow) {
    const { program, text } = flow;
    const formula = embeddedExpression(literal, text);
    if (!formula) return undefined;
    const inputs = [BASE_INPUT, ...program.properties];
    const candidates = inputs.filter((name) => name.length > 2);
    return namesIn(formula.tree).flatMap((node): Report | [] => {
      const { name } = node;
      if (inputs.includes(name) || constantNamed(name) !== undefined) return [];
      const ofVariable = `The expression cannot see the script's variables. Make it a property of the definition, as in smart.${name} = ${name}.`;
      const hint =
        didYouMean(name, candidates) ?? (peek(flow, name) && !program.keys.has(name) ? ofVariable : undefined);
      return hint ? { span: formula.place(spanOf(node)), message: `No input is named ${name}`, hint } : [];
    });
  },
};
