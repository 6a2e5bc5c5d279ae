import { declaredMembers, SERVICES } from '@odsl/runtime/library';
import { TypeValue } from '@odsl/runtime/values';
import { walk, type ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { peek } from '../flow/variables.js';
import { declared, elementOf, listOf, ofKind, UNKNOWN, withProperties, type Type } from '../types/type.js';
import { serviceOf, word } from './active-variables.js';
import { declarationOf } from './declared-types.js';
import { typeOf } from './expressions.js';
import { forgetFunctionEffects } from './functions.js';
import { checkRange } from './ranges.js';

// `find` and `aggregate`. Their conditions and stages are not checked, since a record may have any field.

/**
 * The type of the records that a query reads. A saved object may be older than its declared type, so only the names of
 * its properties are known.
 */
function recordOf(flow: Flow, source: ast.Expression | undefined): Type {
  if (source?.$type !== 'ActiveVariable' || SERVICES.get(source.service)?.options) {
    const list = typeOf(flow, source);
    return (list.kind === 'List' ? elementOf(list) : undefined) ?? UNKNOWN;
  }
  const records = serviceOf(flow, source)?.records;
  if (source.range) checkRange(flow, source.range);
  const id = source.path.at(-1) as ast.Expression | undefined;
  if (records !== 'Object') {
    word(flow, id);
    return records ? ofKind(records) : UNKNOWN;
  }
  const own = id?.$type === 'StringLiteral' ? peek(flow, id.value)?.value : undefined;
  const declaration = own instanceof TypeValue ? own : id && declarationOf(flow, id);
  const names = declaration ? [...declaredMembers(declaration)].filter(([, { role }]) => role !== 'method') : [];
  return withProperties(ofKind('Object'), new Map(names.map(([name]) => [name, UNKNOWN])), false);
}

export function query(flow: Flow, node: ast.Find | ast.Aggregate): Type {
  const record = recordOf(flow, node.source);
  walk(node, (inner) => {
    if (inner.$type === 'Name' && inner.$containerProperty === 'callee' && flow.program.functions.has(inner.name))
      forgetFunctionEffects(flow);
    return true;
  });
  if (node.$type === 'Aggregate') return declared('List<Object>');
  typeOf(flow, node.top);
  if (node.range) checkRange(flow, node.range);
  return node.mode ? listOf(UNKNOWN) : listOf(node.projection.length > 0 ? ofKind('Object') : record);
}
