import {
  CurveDate,
  endOf,
  OdslError,
  parsePeriodCode,
  Precision,
  resolveTenor,
  spell,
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

/** The usual spelling of a period code. Any other text, such as a custom code, stays as it is. */
export function tidyTenor(text: string): string {
  try {
    return spell(parsePeriodCode(text));
  } catch (error) {
    if (error instanceof OdslError) return text;
    throw error;
  }
}

const comesBefore = (a: Tenor, b: Tenor): boolean =>
  (a.start - b.start || endOf(a) - endOf(b) || (a.absolute < b.absolute ? -1 : 1)) < 0;

export class CurveValue extends PropertyHolder {
  /** By start of delivery, then by end. Each absolute code is there once. */
  private readonly items: ContractValue[] = [];
  private readonly byAbsolute = new Map<string, ContractValue>();

  /** Set if it holds the answers of a comparison, which are not one truth. */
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

  /** A contract for the same delivery is replaced. */
  put(given: ContractValue): this {
    const contract = hold(given.seenFrom(this.ondate.day));
    const old = this.byAbsolute.get(contract.tenor.absolute);
    if (old) release(this.items.splice(this.items.indexOf(old), 1)[0]);
    this.items.splice(this.items.findLastIndex((each) => comesBefore(each.tenor, contract.tenor)) + 1, 0, contract);
    this.byAbsolute.set(contract.tenor.absolute, contract);
    return this;
  }

  clone(): CurveValue {
    return this.items.reduce((copy, contract) => copy.put(contract), new CurveValue(this.ondate).takeProperties(this));
  }

  /** A curve of other values for the same deliveries, without those that get none. Only `kept` properties carry over. */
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
