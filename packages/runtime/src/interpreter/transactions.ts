import type { ast } from '@odsl/syntax';
import { writeStore } from '../persistence/items.js';
import type { Execute } from './frame.js';
import type { Scope } from './scope.js';

/**
 * The reads and saves of `body` join one write, which holds its lock from the start. An `on error ignore` from before
 * the block skips the whole block, since skipping one statement would save a part of it.
 */
export function compileTransaction(node: ast.Transaction, body: Execute, scope: Scope): Execute {
  return (frame) => {
    const { ignoresErrors } = frame;
    frame.ignoresErrors = false;
    try {
      return scope.site(node).attempt(() => writeStore(scope.session, {}, () => body(frame)));
    } catch (error) {
      // A `break` or `continue` in the block does not outlive a commit that fails.
      frame.jump = undefined;
      throw error;
    } finally {
      frame.ignoresErrors = ignoresErrors;
    }
  };
}
