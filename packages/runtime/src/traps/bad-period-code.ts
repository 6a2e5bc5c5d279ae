import { OdslError, parsePeriodCode } from '@odsl/model';
import { ContractList, CurveValue } from '../values/curve.js';
import { operandAt, type Trap } from './trap.js';

export const BAD_PERIOD_CODE: Trap = {
  kind: {
    code: 8115,
    title: 'Warning: a curve is asked for a text that is no period code, and gives the missing value.',
    example: 'print Curve(CurveDate("2024-10-15", "#REOMB")).add("Q01", 40)["Q1-25"]',
  },
  find([owner, code], operation) {
    const curve = owner instanceof ContractList ? owner.curve : owner;
    if (!(curve instanceof CurveValue) || typeof code !== 'string') return undefined;
    try {
      if (!curve.find(code)) parsePeriodCode(code);
      return undefined;
    } catch (error) {
      if (!(error instanceof OdslError)) throw error;
      // A contract with dates of its own may have any name.
      if (curve.contracts.some(({ tenor }) => tenor.type === 'Custom')) return undefined;
      return {
        message: `${error.message}, so the curve gives the missing value`,
        hint: error.hint ?? '',
        node: operandAt(operation, 1),
      };
    }
  },
};
