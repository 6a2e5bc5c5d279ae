import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { kindFactsOf } from '../flow/guards.js';
import type { Changes } from '../flow/state.js';
import { peek } from '../flow/variables.js';
import { truthOf } from './logic.js';
import { assuming, narrowAfterExits, type Assumption } from './narrowing.js';
import { block, isFaulty } from './statements.js';

/** The condition of an `elseif` is reached only if those before it are false, which may say what a variable is not. */
function truthAfter(flow: Flow, passed: readonly Assumption[], condition: ast.Expression): boolean | undefined {
  if (!passed.some(([each]) => kindFactsOf(each, false).length > 0)) return truthOf(flow, condition);
  flow.rejoin([new Map(), flow.branch(() => assuming(flow, passed, () => truthOf(flow, condition)))]);
  return undefined;
}

/** One way through an `if`. `changes` is undefined if it ends in a `return` or the like. */
interface Path {
  readonly assumptions: readonly Assumption[];
  readonly changes: Changes | undefined;
}

export function checkIf(node: ast.If, flow: Flow): void {
  const [paths, passed]: [Path[], Assumption[]] = [[], []];
  const { conditionalDepth } = flow;
  let isBranchChosen = false;
  for (const { branch, statements } of [
    ...node.branches.map((each) => ({ branch: each, statements: each.statements })),
    { branch: undefined, statements: node.otherwise },
  ]) {
    const run = (): void => {
      block(flow, statements);
    };
    if (isBranchChosen) flow.visitUnreachable(() => truthOf(flow, branch?.condition));
    const found: boolean | undefined = isBranchChosen ? false : !branch || truthAfter(flow, passed, branch.condition);
    const truth: boolean | undefined = branch && !isBranchChosen && isFaulty(flow, branch) ? undefined : found;
    const assumptions: Assumption[] = truth ? [...passed] : [...passed, [branch?.condition, true]];
    if (truth === false) flow.visitUnreachable(run);
    else if (truth && paths.length === 0 && !flow.ignoresErrors) run();
    else
      paths.push({
        assumptions,
        changes: flow.branch(() => {
          assuming(flow, assumptions, run);
        }),
      });
    isBranchChosen ||= truth === true;
    if (truth !== undefined) continue;
    flow.conditionalDepth++;
    passed.push([branch?.condition, false]);
  }
  flow.conditionalDepth = conditionalDepth;
  if (paths.length > 0)
    rejoin(flow, node, flow.ignoresErrors ? [...paths, { assumptions: [], changes: new Map() }] : paths);
}

function rejoin(flow: Flow, node: ast.If, paths: readonly Path[]): void {
  const open = paths.filter(({ changes }) => changes);
  const introduced = open.flatMap(({ changes }) =>
    [...(changes ?? [])].flatMap(([key, type]) => (type.mayBeUnset || flow.state.get(key) ? [] : key)),
  );
  const tested =
    open.length < paths.length
      ? open.flatMap(({ assumptions }) => assumptions.flatMap((each) => kindFactsOf(...each)))
      : [];
  const before = new Map(tested.map(({ name }) => [name, peek(flow, name)]));
  flow.rejoin(paths.map(({ changes }) => changes));
  for (const key of introduced) {
    const type = flow.state.get(key);
    if (type?.mayBeUnset) flow.state.set(key, { ...type, skippedBy: { node, jumps: flow.jumps } });
  }
  if (open.length < paths.length)
    narrowAfterExits(
      flow,
      open.map(({ assumptions }) => assumptions),
      (name) => peek(flow, name) === before.get(name),
    );
}
