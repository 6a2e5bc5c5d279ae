import { Status, STATUS_KINDS, StatusState } from '@odsl/model';
import { cellText } from '../cells.js';
import { sameName } from '../layout.js';
import { withPlace } from '../problems.js';
import { nameOf } from './columns.js';
import type { PointOrigin } from './points.js';

/** Reads the columns `status.KIND` of an export. */
export class StatusReader {
  private readonly known = new Map<string, Status>();

  read({ rows, row }: PointOrigin): Status {
    const { extras, layout } = rows.plan;
    const columns = extras
      .filter((index) => /^status/i.test(nameOf(layout, index)))
      .map((index) => [nameOf(layout, index), cellText(rows.cells[row]?.[index])] as const);
    const key = JSON.stringify(columns);
    const withState = (all: Status, [name, text]: readonly [string, string]): Status =>
      text === ''
        ? all
        : all.with(
            StatusState.parse(
              text,
              STATUS_KINDS.find((kind) => sameName(name, `status.${kind}`)),
            ),
          );
    const status =
      this.known.get(key) ??
      withPlace(
        () => rows.place(row),
        () => columns.reduce(withState, Status.NONE),
      );
    this.known.set(key, status);
    return status;
  }
}
