import { assignedIn, roleOf } from '@odsl/runtime/semantics';
import { spanOf, walk, type ast, type SyntaxNode } from '@odsl/syntax';

const MAY_HAVE_FIELDS: ReadonlySet<string> = new Set([
  'Filter',
  'Find',
  'ValueStage',
  'Field',
  'Transform',
  'TransformOption',
  'Method',
  'TypeDefinition',
  'TypedObject',
]);

/** Whether a name refers to a record's field or an object's property, rather than to a variable of the script. */
export function isField(node: ast.Name): boolean {
  const { name } = node;
  for (let inner: SyntaxNode = node; inner.$container; inner = inner.$container as SyntaxNode) {
    const outer = inner.$container as SyntaxNode;
    if (!MAY_HAVE_FIELDS.has(outer.$type)) continue;
    const place = `${outer.$type} ${inner.$containerProperty}`;
    if (
      ['Filter condition', 'Find conditions'].includes(place) ||
      (outer.$type === 'ValueStage' && outer.name === 'match')
    )
      return roleOf(node) === 'field';
    if (place === 'Field name' || place === 'Transform input' || place === 'Transform variable') return true;
    if (place === 'Find field' && outer.$type === 'Find') return outer.mode !== 'profile';
    if (outer.$type === 'TransformOption' && outer.option === 'create') return true;
    if (
      outer.$type === 'Method' &&
      (name === 'this' || outer.parameters.some((each) => each.name === name) || assignedIn(outer.statements).has(name))
    )
      return true;
    if (
      place === 'TypeDefinition members' &&
      outer.$type === 'TypeDefinition' &&
      outer.members.some((each) => each.name === name)
    )
      return true;
    if (place === 'TypedObject statements' && isSetBy(outer, node)) return true;
    if (outer.$type === 'Transform' && place === 'Transform members') {
      const own = [outer.variable as ast.Name | undefined, outer.input].map((each) =>
        each?.$type === 'Name' ? each.name : '',
      );
      if (name === 'input' || own.includes(name) || isSetBy(outer, node)) return true;
    }
  }
  return false;
}

/** Whether the block has set the property by this point. Until then, the name still refers to the variable. */
function isSetBy(block: SyntaxNode, node: ast.Name): boolean {
  let isSet = false;
  walk(block, (each) => {
    const isTarget = each.$type === 'Assignment' && each.target.$type === 'Name' && each.target.name === node.name;
    isSet ||= isTarget && (each.target === node || spanOf(each).end <= spanOf(node).start);
    return !isSet;
  });
  return isSet;
}
