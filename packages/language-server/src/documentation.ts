import type { Unit } from '@odsl/checker';
import { writtenParameters, type Example, type Signature } from '@odsl/runtime/library';
import { spanOf, type ast } from '@odsl/syntax';
import type { MarkupContent } from 'vscode-languageserver';

/** A Markdown code block. Its fence is longer than any run of backticks in the text, so the text cannot close it. */
export function code(text: string): string {
  const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}odsl\n${text}\n${fence}`;
}

/** Escapes text from a script or a store, so that none of it becomes a Markdown link, image or tag. */
export const plainText = (text: string): string => text.replace(/[\\`*_[\]<>!#|~&]/g, '\\$&');

export const markdown = (...blocks: (string | undefined)[]): MarkupContent => ({
  kind: 'markdown',
  value: blocks.filter(Boolean).join('\n\n'),
});

/** Undoes `code` and `plainText`, for a client that does not render Markdown. */
export const withoutMarkdown = (text: string): string =>
  text.replace(
    /^(`{3,})odsl\n([^]*?)\n\1$|\\([\\`*_[\]<>!#|~&])/gm,
    (_match, _fence, script: string | undefined, escaped: string) => script ?? escaped,
  );

export const parameterLabels = (signature: Signature): string[] =>
  writtenParameters(signature).map(({ name, type }) => `${name}: ${type.label}`);

export const signatureLabel = (name: string, signature: Signature): string =>
  `${name}(${parameterLabels(signature).join(', ')}): ${signature.returns}`;

export function aboutBuiltIn(
  heading: string,
  { summary, example: [script, output] }: { summary: string; example: Example },
): MarkupContent {
  return markdown(code(heading), summary, code(`${script}\n${output.replace(/^/gm, '//> ')}`));
}

export const ownParameters = ({ parameters }: Pick<ast.FunctionDefinition, 'parameters'>): string[] =>
  parameters.map(({ name, byref }) => `${byref ? 'byref ' : ''}${name}`);

export const ownLabel = (node: Pick<ast.FunctionDefinition, 'name' | 'parameters'>): string =>
  `${node.name}(${ownParameters(node).join(', ')})`;

/** The comments on the lines just above a function, with `@param` lines as a list. */
export function docComment(node: ast.FunctionDefinition, { source: { text }, comments }: Unit): string | undefined {
  const lines: string[] = [];
  let { start } = spanOf(node);
  for (const comment of comments.filter(({ end }) => end <= start).reverse()) {
    const own = text.slice(comment.start, comment.end);
    const standsAlone = /(^|[\r\n])[ \t]*$/.test(text.slice(Math.max(0, comment.start - 200), comment.start));
    if (
      !/^[ \t]*(\r\n?|\n)?[ \t]*$/.test(text.slice(comment.end, start)) ||
      !standsAlone ||
      /^\/\/\s*#(end)?region/.test(own)
    )
      break;
    lines.unshift(
      ...own
        .replace(/^(\/\*+|\/\/+|#)|\*+\/$/g, '')
        .split(/\r\n?|\n/)
        .map((line) => line.replace(/^\s*\*?\s?/, '').trimEnd()),
    );
    ({ start } = comment);
  }
  return (
    lines
      .map((line) =>
        plainText(line)
          .replace(/^@param\s+(\S+)/, '- *$1*:')
          .replace(/^@(\w+)/, '- $1:'),
      )
      .join('\n')
      .trim() || undefined
  );
}
