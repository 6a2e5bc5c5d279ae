import { aggregate, ProcessingMode } from 'mingo';
import * as accumulators from 'mingo/operators/accumulator';
import * as expressions from 'mingo/operators/expression';

// MongoDB's pipelines. It has a module of its own so that the build can load the library on demand.

export type Document = Record<string, unknown>;

export const operatorNames = (): string[] =>
  [...Object.keys(accumulators), ...Object.keys(expressions)].map((name) => name.slice(1));

/** A stage can run no JavaScript, and changes none of its documents. */
export const runStage = (
  documents: Document[],
  stage: Document,
  collection: (name: string) => Document[],
): Document[] =>
  aggregate(documents, [stage], {
    scriptEnabled: false,
    processingMode: ProcessingMode.CLONE_INPUT,
    collectionResolver: collection,
  });
