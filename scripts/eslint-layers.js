import { dirname, join, relative, sep } from 'node:path';

/** The folder or the file of `src` that a path lies in, without a file's ending. */
const partOf = (src, path) =>
  relative(src, path)
    .split(sep)[0]
    .replace(/\.[jt]s$/, '');

/**
 * An ESLint rule: within a package, a file imports only from its own folder and from earlier ones. Its options are the
 * package's `src` and the order of what lies in that, lowest first. `*` stands for all files that are not named.
 */
export const layers = {
  meta: {
    schema: [{ type: 'string' }, { type: 'array' }],
    messages: {
      upwards: '{{from}} lies below {{to}}, so it cannot import it. Move the code, or put an interface lower down.',
      unplaced: 'Give the folder {{from}} a place among the layers in eslint.config.js.',
    },
  },
  create({ options: [src, order], filename, report }) {
    const rankOf = (part) => order.indexOf(order.includes(part) ? part : '*');
    const from = partOf(src, filename);
    const checkImport = ({ source }) => {
      if (!source?.value?.startsWith('.')) return;
      const to = partOf(src, join(dirname(filename), source.value));
      if (to !== '..' && rankOf(to) > rankOf(from)) report({ node: source, messageId: 'upwards', data: { from, to } });
    };
    return {
      Program(node) {
        if (dirname(filename) !== src && !order.includes(from)) report({ node, messageId: 'unplaced', data: { from } });
      },
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': checkImport,
    };
  },
};
