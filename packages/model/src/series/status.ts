import { choose } from '../words.js';

/** The states of each kind of status. The first of each kind is the default. */
export const STATUS_STATES = {
  quality: ['Unchecked', 'Valid', 'Failed', 'NIC'],
  source: ['New', 'Changed', 'Implied', 'Filled', 'Converted', 'Calculated', 'Substituted'],
  reliability: ['Unknown', 'Quoted', 'Observed', 'Unobserved'],
  processed: ['Unprocessed', 'Stage1', 'Stage2', 'Waiting', 'Failed', 'Built', 'Complete'],
} as const;

export type StatusKind = keyof typeof STATUS_STATES;

export const STATUS_KINDS = Object.keys(STATUS_STATES) as readonly StatusKind[];

/** The state of one kind of status, in capitals, with a free-text note. */
export class StatusState {
  constructor(
    readonly kind: StatusKind,
    readonly state: string,
    readonly info = '',
  ) {}

  /** Parses `Valid` or `Valid:a note`. Without `kind`, a state that two kinds share (`Failed`) is read as a quality. */
  static parse(text: string, kind?: StatusKind): StatusState {
    const [, word = '', info] = /^([^:]*)(?::(.*))?$/s.exec(text) ?? [];
    const kinds = kind ? [kind] : STATUS_KINDS;
    const statesOf = (each: StatusKind): readonly string[] => STATUS_STATES[each];
    const state = choose(word, [...new Set(kinds.flatMap(statesOf))], kind ? `a ${kind} status` : 'a status');
    return new StatusState(
      kinds.find((each) => statesOf(each).includes(state)) as StatusKind,
      state.toUpperCase(),
      info,
    );
  }

  withInfo(info: string): StatusState {
    return new StatusState(this.kind, this.state, info);
  }

  toString(): string {
    return this.info === '' ? this.state : `${this.state}:${this.info}`;
  }
}

/** What is known about an observation. It is immutable, so many observations can share an instance. */
export class Status {
  static readonly NONE = new Status([]);

  readonly key: string;
  private readonly successors = new WeakMap<StatusState, Status>();

  /** `states` holds only the states that were set, in the order of their kinds. */
  private constructor(readonly states: readonly StatusState[]) {
    this.key = JSON.stringify(states);
  }

  static of(words: readonly string[]): Status {
    return words.reduce((status, word) => status.with(StatusState.parse(word)), Status.NONE);
  }

  get(kind: StatusKind): StatusState {
    return this.states.find((each) => each.kind === kind) ?? StatusState.parse(STATUS_STATES[kind][0], kind);
  }

  with(state: StatusState): Status {
    let successor = this.successors.get(state);
    if (!successor) {
      const others = this.states.filter((each) => each.kind !== state.kind);
      const rank = (each: StatusState): number => STATUS_KINDS.indexOf(each.kind);
      successor = new Status([...others, state].sort((a, b) => rank(a) - rank(b)));
      this.successors.set(state, successor);
    }
    return successor;
  }
}
