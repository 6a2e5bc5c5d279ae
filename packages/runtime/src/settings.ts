import type { Distribution, MissingPolicy, Observed, Rounding } from '@odsl/model';
import { RUNTIME_LIMITS } from './problems.js';

/** The options that `set` changes. A change lasts until the end of the run, and applies inside functions too. */
export interface Settings {
  rounding: Rounding;
  missing: MissingPolicy;
  observed: Observed | undefined;
  distribution: Distribution | undefined;
  whileLimit: number;
  followsReferences: boolean;
  /** The environment that `use` selected. */
  environment: string;
}

export const defaultSettings = (environment = 'production'): Settings => ({
  rounding: { decimals: 6, mode: 'half_up' },
  missing: 'ignore',
  observed: undefined,
  distribution: undefined,
  whileLimit: RUNTIME_LIMITS.whileRounds,
  followsReferences: true,
  environment,
});
