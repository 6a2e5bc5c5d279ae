import type { Diagnostic } from './diagnostics.js';
import { syntaxFixes } from './fixes.js';
import { Flow, type Finding } from './flow.js';
import { checkFunctions } from './functions.js';
import { unreachableCode, unusedVariables } from './hints.js';
import type { Notes } from './notes.js';
import { Program, type Unit } from './program.js';
import { Sandbox, type Surroundings } from './sandbox.js';
import { withoutSilenced } from './silence.js';
import { block } from './statements.js';
import { occurrencesIn, type Occurrence } from './symbols.js';

export interface Checked {
  /** In the order of the text. */
  readonly diagnostics: readonly Diagnostic[];
  readonly program: Program;
  readonly occurrences: readonly Occurrence[];
}

/** Finds the faults of a script without running it. It fills in `notes` if it is given some. */
export function check(unit: Unit, surroundings: Surroundings, notes?: Notes): Checked {
  const program = new Program(unit, surroundings);
  const flow = new Flow(program, new Sandbox(surroundings, program.settings), notes);
  block(flow, unit.tree.statements);
  checkFunctions(flow);
  const occurrences = occurrencesIn(unit);
  // A variable whose one use is misspelt is not a second mistake.
  const meant = new Set(flow.findings.flatMap(({ fixes }) => fixes.map(({ text }) => text)));
  const hints =
    unit.problems.length > 0 ? [] : [...unusedVariables(program, occurrences, meant), ...unreachableCode(program)];
  const syntax = unit.problems.map((problem): Diagnostic => ({
    ...problem,
    severity: 'error',
    fixes: syntaxFixes(problem, unit.source.text),
  }));
  const diagnostics = [...syntax, ...withoutSilenced([...onePerMistake(flow.findings, unit), ...hints], unit)];
  return { diagnostics: diagnostics.sort((a, b) => a.span.start - b.span.start), program, occurrences };
}

/** A place is reported once, and a call not at all for what is reported inside its function. */
function onePerMistake(findings: readonly Finding[], { faultyLines, source }: Unit): Diagnostic[] {
  const byPlace = new Map<number, Finding>();
  for (const finding of findings) {
    const { start } = finding.span;
    const isInFaultyLine = faultyLines.some((line) => line.start <= start && start < line.end);
    if (
      !isInFaultyLine &&
      (!byPlace.has(start) || (finding.severity === 'error' && byPlace.get(start)?.severity !== 'error'))
    )
      byPlace.set(start, finding);
  }
  const said = new Set<string>();
  // A variable that holds a bad text fails wherever it is used.
  const isRepeat = ({ code, severity, message, span }: Finding): boolean => {
    const text = source.text.slice(span.start, span.end);
    return (
      code >= 3000 &&
      code < 4000 &&
      /^\w+$/.test(text) &&
      !/["'`]/.test(source.text.charAt(span.start - 1)) &&
      said.size === said.add(`${severity} ${text} ${message}`).size
    );
  };
  return [...byPlace.values()]
    .filter((finding) => !isRepeat(finding))
    .filter(({ origin }) => !origin || !byPlace.has(origin.start))
    .map(({ code, severity, message, hint, span, fixes }) => ({ code, severity, message, hint, span, fixes }));
}
