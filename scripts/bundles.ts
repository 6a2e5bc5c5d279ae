/**
 * The modules of `cli/src/entry-points` that are bundled apart, and loaded on first use. Each bundle has its own copy
 * of every class, so `instanceof` in one bundle does not know an exception from another. These modules may therefore
 * export only what `bundleEntry` makes, which a test checks, and no other lazy bundle may hold our error classes, which
 * the build checks.
 */
export const BUNDLE_ENTRIES = ['check-entry', 'lsp-entry', 'dap-entry', 'live-entry', 'rest-server', 'rest-worker'];

/** The file that defines the error classes. */
export const ERROR_CLASSES = 'packages/model/src/problems.ts';
