import type { Distribution, MissingPolicy, Observed, Rounding } from '@odsl/model';
import { RUNTIME_LIMITS } from './problems.js';

/** What `set` changes. It holds from there to the end of the run, in functions too. */
export interface Settings {
  rounding: Rounding;
  missing: MissingPolicy;
  observed: Observed | undefined;
  distribution: Distribution | undefined;
  whileLimit: number;
  followsReferences: boolean;
  /** What `use` chose. */
  environment: string;
}

export const defaultSettings = (): Settings => ({
  rounding: { decimals: 6, mode: 'half_up' },
  missing: 'ignore',
  observed: undefined,
  distribution: undefined,
  whileLimit: RUNTIME_LIMITS.whileRounds,
  followsReferences: true,
  environment: 'production',
});
