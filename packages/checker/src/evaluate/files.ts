import type { Files } from '@odsl/runtime';
import { READER_OPTIONS, type Service } from '@odsl/runtime/library';
import { FILE_SOURCE, headOf, parseOptions, requestFor, type DataFile, type Request } from '@odsl/runtime/semantics';
import { spanOf, type ast, type Source } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { cannotTell, type Outcome } from '../flow/sandbox.js';
import { typeOfData } from '../types/data.js';
import { elementOf } from '../types/join.js';
import { spellType } from '../types/labels.js';
import { ofKind, UNKNOWN, type Type } from '../types/type.js';
import { checkBounds } from './ranges.js';
import type { Operand } from './series.js';
// What a reader gives, from the head of its file. The file may have changed by the run, so every type is a guess.

/** The longest text that is read as the content of a file. */
const MOST_INLINE = 1 << 16;

/** For each file, the outcome of each way of reading it. An editor checks a script again after every key. */
const outcomes = new WeakMap<DataFile, Map<string, Outcome<Type>>>();

export function fileType(
  flow: Flow,
  node: ast.ActiveVariable,
  service: Service,
  id: Operand | undefined,
  given: readonly Operand[],
): Type {
  const fallback = service.gives ? ofKind(service.gives) : UNKNOWN;
  const options = given.map((option) => optionsIn(flow, service, option));
  const path = id?.type.value;
  if (!id || typeof path !== 'string' || path.length > MOST_INLINE || !options.every((each) => each !== undefined))
    return fallback;
  const { source } = flow.frame.unit;
  const request = {
    ...requestFor(path),
    source: node.path.length > 1 ? FILE_SOURCE : undefined,
    options: options.flat(),
    from: source,
  };
  const { result, error } = readHead(flow, service, request, source);
  if (error && !flow.ignoresErrors) flow.report(spanOf(id.node), error, 'warning');
  if (!result || service.gives) return fallback;
  flow.notes?.descriptions.set(
    id.node,
    spellType(elementOf(result)?.properties ? (elementOf(result) as Type) : result),
  );
  return result;
}

function optionsIn(flow: Flow, service: Service, { node, type: { value } }: Operand): [string, string][] | undefined {
  if (flow.holdsCursor(node))
    for (const name of service.options ?? []) flow.notes?.choices.set(`${name}=`, READER_OPTIONS[name]?.summary);
  const options =
    typeof value === 'string' ? checkBounds(flow, node, () => parseOptions(value, service), false) : undefined;
  if (options)
    flow.notes?.descriptions.set(node, options.map(([name]) => `${name}: ${READER_OPTIONS[name]?.summary}`).join(' '));
  return options;
}

function readHead({ sandbox }: Flow, service: Service, request: Request, from: Source): Outcome<Type> {
  const key = JSON.stringify([service.name, ...request.options]);
  const opened: { file?: DataFile; isWhole: boolean } = { isWhole: true };
  const files: Files = {
    open(path): DataFile {
      const file = (opened.file = sandbox.host.localFile?.(path, from) ?? cannotTell());
      const head = (outcomes.get(file)?.has(key) || service.gives ? undefined : headOf(file)) ?? cannotTell();
      if (service.needsWholeFile && !head.isWhole) cannotTell();
      opened.isWhole = head.isWhole;
      return head.file;
    },
    write: cannotTell,
    applyStylesheet: cannotTell,
  };
  const context = { ...sandbox.call, host: { ...sandbox.call.host, files } };
  const { result, error } = sandbox.attempt(() => typeOfData([service.read(request, context)], opened.isWhole));
  // What is wrong with the head of a file may be right with all of it.
  const outcome = result ? { result } : error && opened.isWhole ? { error } : {};
  if (!opened.file) return outcome;
  const known = outcomes.get(opened.file) ?? new Map<string, Outcome<Type>>();
  if (!known.has(key)) outcomes.set(opened.file, known.set(key, outcome));
  return known.get(key) as Outcome<Type>;
}
