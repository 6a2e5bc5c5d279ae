import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { findType, newType, typesNamedBy, unknownType } from '@odsl/runtime/semantics';
import { spanOf } from '@odsl/syntax';
import { touchesFaultyLine } from '../flow/program.js';
import type { Report, Rule } from '../flow/rule.js';
import { peek } from '../flow/variables.js';

/** Another script may save a type of any name, so only a name that looks like a typo is reported. */
export const MISSPELT_TYPE: Rule = {
  kind: RUNTIME_PROBLEMS.unknownName,
  severity: 'warning',
  after: {
    TypeDefinition(node, flow) {
      const { sandbox, frame } = flow;
      const { source } = frame.unit;
      if (touchesFaultyLine(frame.unit, spanOf(node))) return undefined;
      const type = newType({ node, source, variables: new Map() });
      return typesNamedBy(type).flatMap(([property, word]): Report | [] => {
        const { message, hint = '', suggestion } = unknownType(word);
        if (!suggestion || peek(flow, word) || sandbox.attempt(() => findType(word, sandbox.call)).result) return [];
        return { span: spanOf(property.definition ?? property), message, hint: { text: hint, suggestion } };
      });
    },
  },
};
