import { didYouMean } from '@odsl/model';
import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { constantNamed } from '@odsl/runtime/semantics';
import { Source, spanOf, walk, type ast, type Span } from '@odsl/syntax';
import { embeddedExpression } from './embedded.js';
import { typeOf } from './expressions.js';
import type { Flow } from './flow.js';
import { State } from './state.js';
import { UNKNOWN } from './types.js';

/** Checks a smart expression. Its names are its definition's properties, which may be set later. */
export function checkEmbedded(flow: Flow, node: ast.Expression): void {
  if (node.$type !== 'StringLiteral') return;
  const embedded = embeddedExpression(node, flow.text);
  // A definition's script may bring functions of any name.
  if (!embedded?.isSound || flow.program.properties.has('script')) return;
  const { state, frame, findings } = flow;
  const start = findings.length;
  const inputs = ['BASE', ...flow.program.properties];
  const slips: [Span, Parameters<Flow['report']>[1]][] = [];
  flow.state = new State();
  walk(embedded.tree, (inner) => {
    if (inner.$type !== 'Name') return true;
    flow.state.set(inner.name, UNKNOWN);
    // An input may also come from the store, so only a name that looks like a slip is worth a word.
    const isKnown =
      inner.$containerProperty === 'callee' || inputs.includes(inner.name) || constantNamed(inner.name) !== undefined;
    const hint = isKnown
      ? undefined
      : didYouMean(
          inner.name,
          inputs.filter((name) => name.length > 2),
        );
    if (hint)
      slips.push([
        spanOf(inner),
        { ...RUNTIME_PROBLEMS.unknownName, message: `No input is named ${inner.name}`, hint },
      ]);
    return true;
  });
  const unit = { ...frame.unit, source: new Source('expression', node.value), faultyLines: [] };
  flow.frame = { unit, prefix: '', locals: new Set(), links: new Map(), base: flow.state, exits: [], caller: frame };
  typeOf(flow, embedded.tree);
  [flow.state, flow.frame] = [state, frame];
  for (const { span, fixes, ...error } of findings.splice(start)) {
    if (error.code === RUNTIME_PROBLEMS.unknownName.code) continue;
    flow.report(
      embedded.place(span),
      error,
      'warning',
      fixes.map((fix) => ({ ...fix, span: embedded.place(fix.span) })),
    );
  }
  for (const [span, error] of slips) flow.report(embedded.place(span), error, 'warning');
}
