import type { Datum, Document } from '../data.js';
import type { Environment } from '../environment.js';

/** What a stage may use besides its input. */
export interface StageContext {
  readonly environment: Environment;
  /** The saved objects of a type or a named collection. */
  readonly collection: (name: string) => readonly Document[];
  /** Runs a list of stages, perhaps with more variables. */
  readonly run: (stages: Datum, input: readonly Document[], environment?: Environment) => readonly Document[];
}

export type Stage = (input: readonly Document[], spec: Datum, context: StageContext) => readonly Document[];

export type Stages = Readonly<Record<string, Stage>>;
