import { parse, sharesVariables, walk, type ast, type Source } from '@odsl/syntax';
import { Failure } from '../failure.js';
import { scriptIn } from '../library/services/saved.js';
import { scriptSource, type Search } from '../persistence/scripts.js';
import { problem } from '../problems.js';
import { compileRequest } from './active-variables.js';
import type { Execute, Frame } from './frame.js';
import { Scope } from './scope.js';
import type { Session } from './session.js';
import { compileFunction } from './statements.js';

/** The first definition of each name among some statements, at any depth. */
export function definitionsIn(statements: readonly ast.Statement[]): Map<string, ast.FunctionDefinition> {
  const found = new Map<string, ast.FunctionDefinition>();
  for (const statement of statements) {
    walk(statement, (node) => {
      if (node.$type === 'FunctionDefinition' && !found.has(node.name)) found.set(node.name, node);
      return sharesVariables(node) || node.$type === 'FunctionDefinition';
    });
  }
  return found;
}

export const isImportable = ({ service, allVersions, range, options }: ast.ActiveVariable): boolean =>
  service === 'script' && !allVersions && !range && options.length === 0;

export function checkImportForm(script: ast.ActiveVariable): void {
  if (isImportable(script)) return;
  throw problem(
    'wrongType',
    'Only a script can be imported',
    'Write import ${script:"name"}, with a version or a tag if it needs one.',
  );
}

export function compileImport(node: ast.Import, scope: Scope): Execute {
  return (frame) => {
    new Importer(scope.session).follow(node, scope, frame);
    return false;
  };
}

/** Loads the functions of a script, and of the scripts that it imports. None of their other statements run. */
export class Importer {
  private readonly seen = new Set<string>();
  /** The name of the script that was imported directly, as opposed to the scripts that it imports in turn. */
  private rootScript: string | undefined;

  constructor(
    private readonly session: Session,
    private readonly isForDefinition = false,
  ) {}

  follow({ script }: ast.Import, scope: Scope, frame: Frame): void {
    scope.site(script.path.at(-1) ?? script).attempt(() => {
      checkImportForm(script);
      const request = compileRequest(script, scope)(frame);
      const { name, isFile } = scriptIn(request);
      this.load(name, {
        isFile,
        from: scope.source,
        selector: request.selector === 'all' ? undefined : request.selector,
      });
    });
  }

  load(name: string, search: Search = {}): void {
    const { session, isForDefinition } = this;
    const source = scriptSource(name, { ...search, isForDefinition }, session);
    if (this.seen.has(source.name)) return;
    this.seen.add(source.name);
    this.rootScript ??= name;
    const { statements } = parseOrThrow(source);
    const scope = new Scope(session, source, []);
    for (const statement of statements)
      if (statement.$type === 'Import') this.follow(statement, scope, session.globals);
    for (const definition of definitionsIn(statements).values()) {
      const binding = session.functionBinding(definition.name);
      // An import never replaces a function that the running script defines itself.
      if (binding.current && binding.importedFrom === undefined) continue;
      [binding.current, binding.importedFrom] = [compileFunction(definition, scope), this.rootScript];
    }
  }
}

function parseOrThrow(source: Source): ast.Script {
  const { tree, problems } = parse(source.text);
  const [first] = problems;
  if (first) throw new Failure(first, { source, span: first.span });
  return tree;
}
