import { NOT_PORTABLE, RULES, SKIPPED_VARIABLE } from '@odsl/checker';
import { FORMAT_PROBLEMS } from '@odsl/formats';
import { MODEL_PROBLEMS, type ProblemKind } from '@odsl/model';
import { REST_PROBLEMS } from '@odsl/rest-api/problems';
import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { allTraps, UNKNOWN_FIELD } from '@odsl/runtime/library';
import { STORE_PROBLEMS } from '@odsl/store';
import { SYNTAX_PROBLEMS } from '@odsl/syntax';

const TABLES = [SYNTAX_PROBLEMS, MODEL_PROBLEMS, STORE_PROBLEMS, FORMAT_PROBLEMS, RUNTIME_PROBLEMS, REST_PROBLEMS];

/** Every error code's declaration, in order. A rule of the checker may use a code that a table declares. */
export const PROBLEM_KINDS: readonly ProblemKind[] = [
  ...new Set([
    ...TABLES.flatMap((table) => Object.values<ProblemKind>(table)),
    ...[...RULES, NOT_PORTABLE, ...allTraps()].map(({ kind }) => kind),
    SKIPPED_VARIABLE,
    UNKNOWN_FIELD,
  ]),
].sort((a, b) => a.code - b.code);
