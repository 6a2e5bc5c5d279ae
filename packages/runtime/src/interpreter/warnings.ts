import type { Problem } from '@odsl/model';
import { parse, silencedBy, type Source } from '@odsl/syntax';
import type { Context } from '../declarations/context.js';
import type { Location } from '../failure.js';

/** Reports the warnings of a run: each once for its place, unless an `odsl-ignore` comment silences it there. */
export class Warnings {
  private readonly seen = new WeakMap<Source, Set<string>>();

  constructor(private readonly context: Pick<Context, 'host'>) {}

  report({ code, message, hint }: Problem, location: Location): void {
    const { source, span } = location;
    const seen = this.seen.get(source) ?? new Set();
    this.seen.set(source, seen);
    if (seen.size === seen.add(`${code} ${span.start}`).size) return;
    // A run keeps no comments, and seldom warns, so the script is parsed again only now.
    const comments = source.text.includes('odsl-ignore') ? parse(source.text).comments : [];
    if (!silencedBy(comments, source)(code, span.start)) this.context.host.warn?.({ code, message, hint, location });
  }
}
