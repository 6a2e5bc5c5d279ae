import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { namesIn } from '@odsl/runtime/semantics';
import { Source, type ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { State } from '../flow/state.js';
import { embeddedExpression } from '../names/embedded.js';
import { UNKNOWN } from '../types/type.js';
import { typeOf } from './expressions.js';

/**
 * Checks a smart series' or curve's expression. Its names refer to the definition's properties, which may be set later.
 */
export function checkEmbedded(flow: Flow, node: ast.Expression): void {
  if (node.$type !== 'StringLiteral') return;
  const embedded = embeddedExpression(node, flow.text);
  // A definition's `script` property may supply functions of any name.
  if (!embedded?.isSound || flow.program.properties.has('script')) return;
  const { state, frame, diagnostics } = flow;
  const start = diagnostics.length;
  flow.state = new State();
  for (const { name } of namesIn(embedded.tree)) flow.state.set(name, UNKNOWN);
  const unit = { ...frame.unit, source: new Source('expression', node.value), faultyLines: [] };
  flow.frame = { unit, prefix: '', locals: new Set(), links: new Map(), base: flow.state, exits: [], caller: frame };
  typeOf(flow, embedded.tree);
  [flow.state, flow.frame] = [state, frame];
  for (const { span, fixes, ...error } of diagnostics.splice(start)) {
    if (error.code === RUNTIME_PROBLEMS.unknownName.code || error.unit) continue;
    flow.report(
      embedded.place(span),
      error,
      'warning',
      fixes.map((fix) => ({ ...fix, span: embedded.place(fix.span) })),
    );
  }
  for (const rule of flow.rules) flow.reportFor(rule, rule.inFormula?.(node, flow));
}
