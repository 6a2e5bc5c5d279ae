import type { Service } from '@odsl/store';

/** The things that have names in a store. The name of one curve of a set is `ID:DATE`, and a collection counts as a type. */
export type NameSpace = Service | 'tag';

/** The names that the script saves, in any environment and on any path, as far as the checker has seen. */
export class SavedNames {
  private readonly names = new Map<NameSpace, Set<string>>();
  /** Where the script saves under a name that is not known before the run. */
  private readonly unknown = new Set<NameSpace | 'all'>();
  isRecording = true;

  /** `name` is undefined if it is not known. */
  add(space: NameSpace, name: string | undefined): void {
    if (!this.isRecording) return;
    if (name === undefined) this.unknown.add(space);
    else this.names.set(space, (this.names.get(space) ?? new Set<string>()).add(name));
  }

  /** Call this for code that may save anything. */
  addAnything(): void {
    if (this.isRecording) this.unknown.add('all');
  }

  in(space: NameSpace): string[] {
    return [...(this.names.get(space) ?? [])];
  }

  count(space: NameSpace): number {
    return this.names.get(space)?.size ?? 0;
  }

  has(space: NameSpace, name: string): boolean {
    return this.names.get(space)?.has(name) ?? false;
  }

  areAllKnown(space: NameSpace): boolean {
    return !this.unknown.has(space) && !this.unknown.has('all');
  }

  /** Runs a check of code that does not run at this point, or that is also checked in a more exact way. */
  withoutRecording<Result>(work: () => Result): Result {
    const { isRecording } = this;
    this.isRecording = false;
    const result = work();
    this.isRecording = isRecording;
    return result;
  }
}
