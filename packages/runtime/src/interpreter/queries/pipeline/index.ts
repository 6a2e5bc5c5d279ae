import type { Context } from '../../../declarations/context.js';
import { problem } from '../../../problems.js';
import { asArray, asDocument, asWhole, partsOf, withOperatorName } from './arguments.js';
import { isDocument, type Datum, type Document } from './data.js';
import { Environment, unknownNameProblem } from './environment.js';
import { OPERATORS } from './operators/index.js';
import { compileQuery } from './predicates.js';
import { sortBy } from './sorting.js';
import { GAP_STAGES } from './stages/gaps.js';
import { GROUPING_STAGES } from './stages/grouping.js';
import { JOINING_STAGES } from './stages/joins.js';
import { RESHAPING_STAGES } from './stages/reshaping.js';
import type { Stage, StageContext, Stages } from './stages/stage.js';

// MongoDB's pipelines, on the language's own values. docs/architecture.md says why no library runs them.

const SELECTING_STAGES: Stages = {
  match: (input, spec, { environment }) => input.filter(compileQuery(spec, environment)),
  sort: (input, spec, { environment }) => sortBy(input, spec, environment.context),
  limit: (input, spec) => input.slice(0, asWhole(spec, 0)),
  skip: (input, spec) => input.slice(asWhole(spec, 0)),
  sample: (input, spec, { environment }) =>
    input
      .map((document) => ({ document, lot: environment.context.host.random() }))
      .sort((a, b) => a.lot - b.lot)
      .slice(0, asWhole(partsOf(spec, ['size']).size, 0))
      .map(({ document }) => document),
  documents: (_, spec, { environment }) => asArray(environment.evaluate(spec)).map(asDocument),
};

/** Keyed by name, without the `$`. */
export const STAGES: ReadonlyMap<string, Stage> = new Map(
  [SELECTING_STAGES, RESHAPING_STAGES, GROUPING_STAGES, JOINING_STAGES, GAP_STAGES].flatMap((family) =>
    Object.entries(family),
  ),
);

/** Runs stages such as `{$limit: 5}` in turn. */
export function runStages(
  stages: readonly Datum[],
  input: readonly Document[],
  context: Context,
  collection: StageContext['collection'],
): readonly Document[] {
  const runIn =
    (environment: Environment): StageContext['run'] =>
    (list, documents, inner = environment) =>
      asArray(list).reduce<readonly Document[]>((before, stage) => {
        const [[name, spec] = [''], other] = isDocument(stage) ? stage : [];
        if (other || !name.startsWith('$'))
          throw problem('badStage', 'A stage is an object with one field', 'Write one such as {"$limit": 5}.');
        if (name === '$out' || name === '$merge')
          throw problem('badStage', 'A pipeline within a stage cannot write', 'Put `out` or `merge` at the end.');
        const run = STAGES.get(name.slice(1));
        if (!run) throw unknownNameProblem('stage', name, STAGES.keys());
        return withOperatorName(name, () => run(before, spec, { environment: inner, collection, run: runIn(inner) }));
      }, documents);
  return runIn(new Environment(context, OPERATORS))(stages, input);
}
