import { OdslError, type ProblemKind, type Series } from '@odsl/model';
import type { ast, AstNode } from '@odsl/syntax';
import type { Settings } from '../settings.js';
import { findTrap, type Operands, type Operation, type Trap, type TrapReport } from '../traps/trap.js';
import type { SeriesValue } from '../values/series.js';
import type { Scope } from './scope.js';

/** An operation at one place in a script, at which the run looks for traps. */
export class TrapSite implements Operation {
  readonly settings: Settings;
  /** The traps that have been reported here. They are not looked for again. */
  private readonly found: Trap[] = [];

  constructor(
    readonly node: ast.Expression,
    readonly operands: readonly ast.Expression[],
    private readonly scope: Scope,
  ) {
    this.settings = scope.session.settings;
  }

  /** Call this before the operation, so that a strict run stops with nothing changed. */
  watch(traps: readonly Trap[], values: Operands): void {
    if (!this.scope.session.warnings.areOn) return;
    for (const trap of traps) {
      const report = this.found.length > 0 && this.found.includes(trap) ? undefined : findTrap(trap, values, this);
      if (!report) continue;
      warn(this.scope, trap.kind, report, this.node);
      this.found.push(trap);
    }
  }

  textOf(node: AstNode): string {
    return this.scope.textOf(node);
  }

  withData({ series }: SeriesValue): Series {
    return series;
  }
}

export function warn(scope: Scope, kind: ProblemKind, { message, hint, node }: TrapReport, operation: AstNode): void {
  scope.session.warnings.report(new OdslError(kind, message, hint), scope.site(node ?? operation).location);
}
