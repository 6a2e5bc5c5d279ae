import type { Problem } from '@odsl/model';
import { parse, silencedBy, type Source, type Span } from '@odsl/syntax';
import type { Host } from '../declarations/host.js';
import { Failure, type Location } from '../failure.js';

/** What a run does about a warning: tell its host, stop as for an error, or not look for any. */
export type WarningMode = 'report' | 'strict' | 'off';

/** Reports the warnings of a run: each once for its place, unless an `odsl-ignore` comment silences it there. */
export class Warnings {
  readonly areOn: boolean;
  /** By the text of the source, since an expression in a string gets a new source each time that it is compiled. */
  private readonly sources = new Map<string, { readonly seen: Set<string>; readonly comments: readonly Span[] }>();

  constructor(
    private readonly host: Pick<Host, 'warn'>,
    private readonly mode: WarningMode = 'report',
  ) {
    this.areOn = mode === 'strict' || (mode === 'report' && host.warn !== undefined);
  }

  /** Call this before the operation changes anything, since in a strict run it throws. */
  report(problem: Problem, location: Location): void {
    if (!this.areOn) return;
    this.stopIfStrict(problem, location);
    const [{ code, message, hint }, { source, span }] = [problem, location];
    const { seen } = this.about(source);
    const isNew =
      seen.size < seen.add(`${code} ${source.name} ${source.positionAt(span.start).line} ${span.start}`).size;
    if (isNew && !this.isSilenced(code, location)) this.host.warn?.({ code, message, hint, location });
  }

  /** After this, each warning is reported again. */
  forget(): void {
    this.sources.clear();
  }

  /** `on error ignore` does not catch this error: skipping the statement would give another wrong result, unseen. */
  stopIfStrict({ code, message, hint }: Problem, location: Location): void {
    if (this.mode === 'strict' && !this.isSilenced(code, location))
      throw new Failure({ code, message, hint, isFatal: true }, location);
  }

  private isSilenced(code: number, { source, span }: Location): boolean {
    return silencedBy(this.about(source).comments, source)(code, span.start);
  }

  private about({ text }: Source): { readonly seen: Set<string>; readonly comments: readonly Span[] } {
    let known = this.sources.get(text);
    // A run keeps no comments, and seldom warns, so the script is parsed again only now.
    if (!known)
      this.sources.set(
        text,
        (known = { seen: new Set(), comments: text.includes('odsl-ignore') ? parse(text).comments : [] }),
      );
    return known;
  }
}
