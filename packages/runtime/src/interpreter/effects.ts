import { HOUR, MINUTE, SECOND } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import type { Host } from '../declarations/host.js';
import { number, take } from '../declarations/parameters.js';
import { mayChange } from '../library/members.js';
import { isTabular, showText } from '../printing/show.js';
import { inPieces, toText, writeText } from '../printing/text.js';
import { problem } from '../problems.js';
import type { Value } from '../values/value.js';
import { compileExpression } from './expressions.js';
import type { Execute } from './frame.js';
import { nameOf } from './operands.js';
import type { Scope } from './scope.js';

// The statements that do something with one value, and the bare expressions whose value the REPL shows.

export const compilePrint = (node: ast.Print, scope: Scope): Execute =>
  compileEffect(node.value, scope, (value) => {
    print(value, node.value, scope);
  });

export const compileLog = (node: ast.Log, scope: Scope): Execute =>
  compileEffect(node.value, scope, (value) => {
    const { host, settings } = scope.session;
    host.log(node.level, toText(value, settings.rounding, nameOf(node.value)));
  });

export const compileThrow = (node: ast.Throw, scope: Scope): Execute =>
  compileEffect(node.value, scope, (value) => {
    throw problem('thrown', toText(value, scope.session.settings.rounding));
  });

export const compilePause = ({ span }: ast.Pause, scope: Scope): Execute =>
  compileEffect(span.amount, scope, (value) => {
    pause(take(number, value, scope.session), span.unit, scope.session.host);
  });

export function compileBareExpression(node: ast.Expression, scope: Scope): Execute {
  const evaluate = compileExpression(node, scope);
  const echoes = scope.session.isInteractive && node.$container.$type === 'Script';
  return (frame) => {
    const value = evaluate(frame);
    if (echoes && !isForEffect(node, value))
      scope.site(node).attempt(() => {
        const { showsTables, host, settings } = scope.session;
        if (showsTables && isTabular(value))
          host.write(showText([{ name: scope.textOf(node), value }], settings.rounding));
        else print(value, node, scope);
      });
    return false;
  };
}

/** Whether a call is made for its side effect: it returns nothing, or changes a variable. The REPL does not echo it. */
function isForEffect(node: ast.Expression, value: Value): boolean {
  if (node.$type !== 'Call') return false;
  let root: ast.Expression = node;
  while (root.$type === 'Call' ? root.callee.$type === 'Member' : root.$type === 'Member' || root.$type === 'Index') {
    root = root.$type === 'Call' ? root.callee : (root as ast.Member).receiver;
  }
  return (
    (value === null && node.callee.$type === 'Name') ||
    (root.$type === 'Name' && node.callee.$type === 'Member' && mayChange(node.callee.name))
  );
}

function compileEffect(node: ast.Expression, scope: Scope, effect: (value: Value) => void): Execute {
  const evaluate = compileExpression(node, scope);
  const site = scope.site(node);
  return (frame) => {
    const value = evaluate(frame);
    site.attempt(() => {
      effect(value);
    });
    return false;
  };
}

function print(value: Value, node: ast.Expression, scope: Scope): void {
  const { session } = scope;
  if (session.host.display?.([{ name: scope.textOf(node), value }], session)) return;
  inPieces(
    (text) => {
      session.host.write(text);
    },
    (sink) => {
      writeText(value, session.settings.rounding, sink, nameOf(node));
      sink('\n');
    },
  );
}

function pause(amount: number, unit: string, host: Host): void {
  if (!(amount >= 0 && amount < Infinity))
    throw problem('badValue', `Cannot pause for ${amount} ${unit}`, 'Give 0 or more.');
  host.sleep(amount * (unit.startsWith('hour') ? HOUR : unit.startsWith('minute') ? MINUTE : SECOND));
}
