import { parse } from '@odsl/syntax';

// Writes text from a file or the store into a script, where it must stay text.

/** A string has no escapes, so a text with all three kinds of quotes is written as a sum. */
export function stringLiteral(text: string): string {
  const mark = ['"', "'", '`'].find((each) => !text.includes(each));
  return mark ? mark + text + mark : `(${text.split(/(")/).map(stringLiteral).join(' + ')})`;
}

/** A variable's name that is like a text. */
export function variableName(text: string): string {
  const name = text
    .toLowerCase()
    .replace(/\W+/g, '_')
    .replace(/^[\d_]+|_$/g, '');
  const { tree, problems } = parse(`${name} = 1\nprint ${name}`);
  return problems.length === 0 && tree.statements[0]?.$type === 'Assignment' ? name : 'imported';
}
