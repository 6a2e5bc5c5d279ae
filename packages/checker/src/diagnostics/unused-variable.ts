import { sharesVariables, walk } from '@odsl/syntax';
import type { Program } from '../flow/program.js';
import type { Report, Rule } from '../flow/rule.js';
import { occurrencesIn, type Occurrence } from '../names/occurrences.js';

export const UNUSED_VARIABLE: Rule = {
  kind: { code: 8003, title: 'Hint: a variable is assigned, but never read.', example: 'margin = 5' },
  severity: 'hint',
  isUnnecessary: true,
  atEnd({ program, diagnostics }) {
    if (program.usesVariables('reads')) return undefined;
    const occurrences = occurrencesIn(program.main);
    const read = namesRead(program, occurrences);
    // If a variable's only use is misspelt, that use is already reported, so the variable is not.
    const suggested = new Set(diagnostics.flatMap(({ fixes }) => fixes.map(({ text }) => text)));
    return occurrences.filter(assignsVariable).flatMap(({ owner, name, span }): Report | [] => {
      // A name that starts with `_` or `#` is taken to be left unread on purpose.
      if (read.has(owner, name) || suggested.has(name) || /^[_#]/.test(name)) return [];
      // Only the first assignment is reported.
      read.add(owner, name);
      const hint = 'Remove it, or check the spelling where it is meant to be used.';
      return { span, message: `${name} is never read`, hint };
    });
  },
};

/** A set of names, grouped by the function that they are local to. Globals have no owner. */
class NamesByOwner {
  private readonly names = new Map<Occurrence['owner'], Set<string>>();

  add(owner: Occurrence['owner'], name: string): void {
    this.names.set(owner, (this.names.get(owner) ?? new Set<string>()).add(name));
  }

  has(owner: Occurrence['owner'], name: string): boolean {
    return this.names.get(owner)?.has(name) ?? false;
  }
}

function namesRead({ main, units }: Program, occurrences: readonly Occurrence[]): NamesByOwner {
  const read = new NamesByOwner();
  for (const { kind, role, owner, name } of occurrences) {
    if (kind !== 'stored' && (kind !== 'variable' || role !== 'read')) continue;
    read.add(owner, name);
    // Reading a local that has no value yet reads the global of that name.
    read.add(undefined, name);
  }
  for (const { tree } of units.filter((unit) => unit !== main)) {
    walk(tree, (node) => {
      if (node.$type === 'Name') read.add(undefined, node.name);
      return true;
    });
  }
  return read;
}

function assignsVariable({ kind, role, owner, name, node }: Occurrence): boolean {
  const isParameter = typeof owner === 'object' && owner.parameters.some((parameter) => parameter.name === name);
  if (kind !== 'variable' || role !== 'write' || isParameter || node.$containerProperty !== 'target') return false;
  // In a structure such as `object as`, an assignment sets a property.
  for (let outer = node.$container?.$container; outer; outer = outer.$container) {
    if (!sharesVariables(outer) && outer.$type !== 'Script' && outer.$type !== 'FunctionDefinition') return false;
  }
  return true;
}
