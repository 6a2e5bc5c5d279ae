import {
  CurveDate,
  endOf,
  formatPeriodCode,
  OdslError,
  parsePeriodCode,
  Precision,
  resolveTenor,
  Status,
  type Scalar,
  type Tenor,
} from '@odsl/model';
import { hold, release } from './container.js';
import { ListValue } from './list.js';
import { PropertyHolder } from './object.js';

/** The value of one delivery period on a curve's date. It acts as that value in arithmetic and comparisons. */
export class ContractValue extends PropertyHolder {
  status = Status.NONE;

  constructor(
    readonly ondate: CurveDate,
    readonly tenor: Tenor,
    public value: Scalar,
  ) {
    super();
  }

  clone(ondate = this.ondate, tenor = this.tenor): ContractValue {
    const copy = new ContractValue(ondate, tenor, this.value).takeProperties(this);
    copy.status = this.status;
    return copy;
  }

  /** The same delivery as it is seen from another day, where its relative code may differ. */
  seenFrom(day: number): ContractValue {
    if (day === this.ondate.day) return this;
    const ondate = new CurveDate(day, this.ondate.calendar, this.ondate.deliveryZone);
    const isCustom = this.tenor.type === 'Custom';
    return this.clone(
      ondate,
      isCustom ? this.tenor : { ...this.tenor, relative: resolveTenor(this.tenor.absolute, ondate).relative },
    );
  }
}

/** Normalises the spelling of a period code. Any other text, such as a custom code, is returned unchanged. */
export function tidyTenor(text: string): string {
  try {
    return formatPeriodCode(parsePeriodCode(text));
  } catch (error) {
    if (error instanceof OdslError) return text;
    throw error;
  }
}

const comesBefore = (a: Tenor, b: Tenor): boolean =>
  (a.start - b.start || endOf(a) - endOf(b) || (a.absolute < b.absolute ? -1 : 1)) < 0;

export class CurveValue extends PropertyHolder {
  /** Sorted by start of delivery, then by end. No absolute code occurs twice. */
  private readonly items: ContractValue[] = [];
  private readonly byAbsolute = new Map<string, ContractValue>();

  /**
   * Set if the curve is the result of a comparison. It has a boolean for each contract, so it cannot be a condition.
   */
  isComparison = false;

  constructor(readonly ondate: CurveDate) {
    super();
  }

  get contracts(): readonly ContractValue[] {
    return this.items;
  }

  get precision(): Precision {
    return (this.property('precision') as Precision | undefined) ?? Precision.UNSET;
  }

  /** The contract of an absolute or a relative code. */
  find(tenor: string): ContractValue | undefined {
    const exact = this.byAbsolute.get(tenor);
    if (exact) return exact;
    const code = tidyTenor(tenor);
    return this.byAbsolute.get(code) ?? this.items.find((each) => each.tenor.relative === code);
  }

  /** Adds a contract, replacing any for the same delivery. */
  put(given: ContractValue): this {
    const contract = hold(given.seenFrom(this.ondate.day));
    const old = this.byAbsolute.get(contract.tenor.absolute);
    if (old) release(this.items.splice(this.items.indexOf(old), 1)[0]);
    this.items.splice(this.items.findLastIndex((each) => comesBefore(each.tenor, contract.tenor)) + 1, 0, contract);
    this.byAbsolute.set(contract.tenor.absolute, contract);
    return this;
  }

  clone(): CurveValue {
    const blank = Object.assign(new CurveValue(this.ondate).takeProperties(this), { isComparison: this.isComparison });
    return this.items.reduce((copy, contract) => copy.put(contract), blank);
  }

  /**
   * Maps each contract to a new value, and drops it if `calculate` returns undefined. Copies only the `kept`
   * properties.
   */
  withValues(calculate: (contract: ContractValue) => number | undefined, kept: readonly string[]): CurveValue {
    const result = new CurveValue(this.ondate);
    for (const name of kept)
      if (this.property(name) !== undefined) result.setProperty(name, this.property(name) ?? null);
    for (const contract of this.items) {
      const value = calculate(contract);
      if (value !== undefined) result.put(new ContractValue(contract.ondate, contract.tenor, value));
    }
    return result;
  }
}

/** The contracts of a curve: a list that can also be indexed by a tenor. */
export class ContractList extends ListValue {
  constructor(readonly curve: CurveValue) {
    super({ length: curve.contracts.length, at: (index) => curve.contracts[index] ?? null, source: curve });
  }
}

/** A list itself, or the contracts of a curve. */
export const listOfItems = (data: CurveValue | ListValue): ListValue =>
  data instanceof CurveValue ? new ContractList(data) : data;
