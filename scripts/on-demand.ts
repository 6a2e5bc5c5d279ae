import { basename } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { BUNDLE_ENTRIES, ERROR_CLASSES } from './bundles.js';

/**
 * Puts each module that `filter` matches in a bundle of its own, which loads when one of its exports is first used.
 * The source imports it as usual. It must share no state with the main bundle, and have only named exports.
 * `inner` gives the filters of those bundles that load modules on demand in their turn.
 */
export function onDemand(
  filter: RegExp,
  options: BuildOptions,
  inputs: Set<string>,
  inner: Partial<Record<string, RegExp>>,
  built = new Set<string>(),
): Plugin {
  return {
    name: 'on-demand',
    setup(main): void {
      main.onResolve({ filter: /./, namespace: 'on-demand' }, ({ path }) => ({ path, external: true }));
      main.onResolve({ filter }, ({ path, resolveDir, importer }) =>
        importer === '<stdin>' ? undefined : { path, namespace: 'on-demand', pluginData: resolveDir },
      );
      main.onLoad({ filter: /./, namespace: 'on-demand' }, async ({ path, pluginData }) => {
        const file = path.startsWith('node:') ? path : `./${basename(path, '.js')}.cjs`;
        if (file !== path && !built.has(file)) {
          built.add(file);
          const plugins = inner[path] ? [onDemand(inner[path], options, inputs, {}, built)] : [];
          const stdin = { contents: `export * from ${JSON.stringify(path)};`, resolveDir: pluginData as string };
          const { metafile } = await build({ ...options, stdin, outfile: `dist/${file}`, metafile: true, plugins });
          if (ERROR_CLASSES in metafile.inputs && !BUNDLE_ENTRIES.includes(basename(path, '.js')))
            throw new Error(`${path} would throw errors of its own classes. See scripts/bundles.ts.`);
          for (const input of Object.keys(metafile.inputs)) inputs.add(input);
        }
        // esbuild copies a module's own exports at once, but leaves those of its prototype to be looked up later.
        const exports = `new Proxy({}, { get: (_, name) => (name === '__esModule' ? false : require('${file}')[name]) })`;
        return { contents: `module.exports = Object.create(${exports});` };
      });
    },
  };
}
