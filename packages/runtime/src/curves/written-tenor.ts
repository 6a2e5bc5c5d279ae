import { OdslError, resolveTenor, type CurveDate, type Moment, type Tenor } from '@odsl/model';
import { problem } from '../problems.js';

/** What a file says of a contract's delivery. */
export interface WrittenTenor {
  readonly code: string;
  readonly relative?: string | undefined;
  readonly type?: string | undefined;
  readonly start?: Moment | undefined;
  readonly end?: Moment | undefined;
  readonly expiry?: Moment | undefined;
}

function standardTenor(code: string, ondate: CurveDate): Tenor | undefined {
  try {
    return resolveTenor(code, ondate);
  } catch (error) {
    if (error instanceof OdslError) return undefined;
    throw error;
  }
}

/**
 * Checks that the relative and absolute codes agree, since someone who edits a curve's date or a tenor may forget the
 * absolute code. A contract with custom dates, which differ from those of its code, is not checked.
 */
function checkCodesAgree({ code, relative = code, start, end, expiry }: WrittenTenor, ondate: CurveDate): void {
  if (relative === code) return;
  const [byCode, byRelative] = [code, relative].map((each) => standardTenor(each, ondate));
  if (!byCode || !byRelative || byCode.relative === byRelative.relative || byCode.absolute === byRelative.absolute)
    return;
  if (
    (start && start.time !== byCode.start) ||
    (end && end.time !== byCode.end) ||
    (expiry && expiry.time !== byCode.expiry)
  )
    return;
  throw problem(
    'badValue',
    `On ${ondate.toString()} the tenor ${relative} is ${byRelative.absolute}, not ${code}`,
    'Give only the tenor, and leave out the absolute code and the dates.',
  );
}

/**
 * Explicit dates override those that the calendar gives for the code. With a start, an end and an expiry, any code is
 * accepted.
 */
export function tenorFrom(written: WrittenTenor, ondate: CurveDate): Tenor {
  const { code, relative, type, start, end, expiry } = written;
  if (!start !== !end)
    throw problem('badValue', 'The delivery has only one of a start and an end', 'Give both, or neither.');
  checkCodesAgree(written, ondate);
  const custom = start &&
    end &&
    expiry && {
      type: type ?? 'Custom',
      absolute: code,
      relative: relative ?? code,
      start: start.time,
      end: end.time,
      expiry: expiry.time,
    };
  if (start && end && end.time < start.time)
    throw problem('badValue', 'The delivery ends before it starts', 'Give its first date, and then its last.');
  if (custom && type !== undefined) return custom;
  const tenor = custom ? (standardTenor(code, ondate) ?? custom) : resolveTenor(code, ondate);
  return {
    ...tenor,
    ...(start && end && { start: start.time, end: end.time }),
    ...(expiry && { expiry: expiry.time }),
  };
}
