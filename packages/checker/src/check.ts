import { hintText } from '@odsl/model';
import { RULES } from './diagnostics/index.js';
import { syntaxFixes } from './editor/syntax-fixes.js';
import { checkFunctions } from './evaluate/functions.js';
import { block } from './evaluate/statements.js';
import type { Diagnostic } from './flow/diagnostic.js';
import { Flow, type PendingDiagnostic } from './flow/flow.js';
import type { Notes } from './flow/notes.js';
import { faultyLineAt, Program, type Unit } from './flow/program.js';
import { listOfReports, type CheckedScript, type Rule } from './flow/rule.js';
import { Sandbox, type CheckerHost } from './flow/sandbox.js';
import { occurrencesIn, type Occurrence } from './names/occurrences.js';
import { withoutSilenced } from './silence.js';

export interface Checked {
  /** Sorted by position in the script. */
  readonly diagnostics: readonly Diagnostic[];
  readonly program: Program;
  readonly occurrences: readonly Occurrence[];
}

/** Finds the problems in a script without running it. Fills in `notes`, if given, for an editor. */
export function check(unit: Unit, host: CheckerHost, notes?: Notes): Checked {
  const program = new Program(unit, host);
  const flow = new Flow(program, new Sandbox(host, program.settings), RULES, notes);
  block(flow, unit.tree.statements);
  checkFunctions(flow);
  const script = { program, diagnostics: flow.diagnostics };
  const atEnd = unit.problems.length > 0 ? [] : RULES.flatMap((rule) => diagnosticsAtEnd(rule, script));
  const syntax = unit.problems.map((problem): Diagnostic => ({
    code: problem.code,
    message: problem.message,
    hint: problem.hint,
    span: problem.span,
    severity: 'error',
    fixes: syntaxFixes(problem, unit.source.text),
  }));
  const diagnostics = [...syntax, ...withoutSilenced([...withoutDuplicates(flow.diagnostics, unit), ...atEnd], unit)];
  return {
    diagnostics: diagnostics.sort((a, b) => a.span.start - b.span.start),
    program,
    occurrences: occurrencesIn(unit),
  };
}

const diagnosticsAtEnd = (
  { kind: { code }, severity, isUnnecessary, atEnd }: Rule,
  script: CheckedScript,
): Diagnostic[] =>
  listOfReports(atEnd?.(script)).map(({ span, message, hint, fixes = [] }) => ({
    code,
    severity,
    isUnnecessary,
    span,
    message,
    hint: hintText(hint),
    fixes,
  }));

/** Keeps one diagnostic per position. A call's diagnostic is dropped if it is also reported inside the function. */
function withoutDuplicates(pending: readonly PendingDiagnostic[], unit: Unit): Diagnostic[] {
  const { source } = unit;
  const byPlace = new Map<number, PendingDiagnostic>();
  for (const diagnostic of pending) {
    const { start } = diagnostic.span;
    if (
      !faultyLineAt(unit, start) &&
      (!byPlace.has(start) || (diagnostic.severity === 'error' && byPlace.get(start)?.severity !== 'error'))
    )
      byPlace.set(start, diagnostic);
  }
  const reported = new Set<string>();
  // A variable that holds malformed text (the codes 3xxx) fails at every use, so only the first use is reported.
  const isRepeat = ({ code, severity, subjects = [], span }: PendingDiagnostic): boolean => {
    const text = source.text.slice(span.start, span.end);
    const isVariable = /^\w+$/.test(text) && !/["'`]/.test(source.text.charAt(span.start - 1));
    if (!isVariable || Math.trunc(code / 1000) !== 3) return false;
    const key = JSON.stringify([severity, text, code, subjects.map(({ value }) => typeof value === 'string' && value)]);
    return reported.size === reported.add(key).size;
  };
  return [...byPlace.values()]
    .filter((diagnostic) => !isRepeat(diagnostic))
    .filter(({ origin }) => !origin || !byPlace.has(origin.start))
    .map(({ code, severity, message, hint, span, fixes }) => ({ code, severity, message, hint, span, fixes }));
}
