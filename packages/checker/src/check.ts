import { hintText } from '@odsl/model';
import { RULES } from './diagnostics/index.js';
import { NOT_PORTABLE } from './diagnostics/not-portable.js';
import { withoutDuplicates } from './duplicates.js';
import { syntaxFixes } from './editor/syntax-fixes.js';
import { checkFunctions } from './evaluate/functions.js';
import { block } from './evaluate/statements.js';
import type { Diagnostic } from './flow/diagnostic.js';
import { Flow } from './flow/flow.js';
import type { Notes } from './flow/notes.js';
import { Program, type Unit } from './flow/program.js';
import { listOfReports, type CheckedScript, type Rule } from './flow/rule.js';
import { Sandbox, type CheckerHost } from './flow/sandbox.js';
import { occurrencesIn, type Occurrence } from './names/occurrences.js';
import { withoutSilenced } from './silence.js';

export interface Checked {
  /** Sorted by position, with those in imported scripts last. */
  readonly diagnostics: readonly Diagnostic[];
  readonly program: Program;
  readonly occurrences: readonly Occurrence[];
  /** For each function that the script calls, the types that its calls have in common. */
  readonly calls: Flow['calls'];
}

export interface CheckOptions {
  /** Whether to warn of all that the vendor's manual does not define. */
  readonly portable?: boolean | undefined;
}

/** Finds the problems in a script without running it. Fills in `notes`, if given, for an editor. */
export function check(unit: Unit, host: CheckerHost, notes?: Notes, options: CheckOptions = {}): Checked {
  const program = new Program(unit, host);
  const flow = new Flow(program, new Sandbox(host, program.settings), RULES, notes);
  block(flow, unit.tree.statements);
  flow.finish();
  checkFunctions(flow);
  const script = { program, flow, diagnostics: flow.diagnostics };
  const atEnd =
    unit.problems.length > 0
      ? []
      : [...RULES, ...(options.portable ? [NOT_PORTABLE] : [])].flatMap((rule) => diagnosticsAtEnd(rule, script));
  const syntax = unit.problems.map((problem): Diagnostic => ({
    code: problem.code,
    message: problem.message,
    hint: problem.hint,
    span: problem.span,
    severity: 'error',
    fixes: syntaxFixes(problem, unit.source.text),
  }));
  const diagnostics = [
    ...syntax,
    ...withoutSilenced([...withoutDuplicates(flow.diagnostics, unit), ...atEnd], program),
  ];
  return {
    diagnostics: diagnostics.sort((a, b) => Number(!!a.source) - Number(!!b.source) || a.span.start - b.span.start),
    calls: flow.calls,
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
