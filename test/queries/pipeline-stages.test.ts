import { expect, test } from 'vitest';
import { STAGES } from '../../packages/runtime/src/interpreter/queries/pipeline/index.js';
import { PREDICATES } from '../../packages/runtime/src/interpreter/queries/pipeline/predicates.js';
import { aggregated } from '../support/pipelines.js';

// Every stage of a pipeline and every condition of a query, with results that follow from MongoDB's manual.

const TRADES = `[
  {n: 1, hub: "TTF", lots: 10, span: 2h, day: Date("2024-01-31"), tags: ["a", "b"], legs: [{v: 1}, {v: 7}]},
  {n: 2, hub: "NBP", lots: 9, span: 90m, day: Date("2024-03-31"), tags: [], legs: [{v: 4}]},
  {n: 3, hub: "TTF", lots: 20, span: 1D, tags: ["b"]}
]`;
const HUBS = 'hubs = [{name: "TTF", next: "THE"}, {name: "THE", next: "PSV"}, {name: "PSV", next: "TTF"}]';

/** Each leaves its answer in the field `n`. */
const RESULTS: Record<string, unknown[]> = {
  'match lots > 9': [1, 3],
  'sort span': [2, 1, 3],
  'sort hub desc, lots desc': [3, 1, 2],
  '{"$sort": {lots: 1, hub: -1}}': [2, 1, 3],
  'skip 1\nlimit 1': [2],
  'sample 2\ncount n': [2],
  'match lots > 99\ncount n': [0],
  'documents [{n: 7}]': [7],
  'addFields n=n * lots': [10, 18, 60],
  '{"$set": {n: "$legs.v"}}': [[1, 7], [4], undefined],
  'limit 1\n{"$project": {tags: {"$slice": -1}}}\nproject n=tags': [['b']],
  'project n=2': [2, 2, 2],
  '{"$unset": "n"}': [undefined, undefined, undefined],
  'unwind "$tags"': [1, 1, 3],
  '{"$unwind": {path: "$tags", preserveNullAndEmptyArrays: true}}': [1, 1, 2, 3],
  '{"$unwind": {path: "$tags", includeArrayIndex: "n"}}': [0, 1, 0],
  'replaceWith doc(n=lots)': [10, 9, 20],
  '{"$replaceRoot": {newRoot: {n: "$hub"}}}': ['TTF', 'NBP', 'TTF'],
  'redact cond(gt(v, 3), "$$PRUNE", "$$DESCEND")\nproject n=legs.v': [[1], [], undefined],
  'group _id=hub, n=sum(lots)': [30, 9],
  'group _id=doc(long=span >= 120m), n=count()': [2, 1],
  'sortByCount hub\nproject n=concat(_id, toString("$count"))': ['TTF2', 'NBP1'],
  '{"$bucket": {groupBy: "$lots", boundaries: [0, 5, 10, 20], default: "rest", output: {n: {"$push": "$n"}}}}': [
    [],
    [2],
    [1],
    [3],
  ],
  '{"$bucketAuto": {groupBy: "$lots", buckets: 2}}\nproject n=[_id.min, _id.max, "$count"]': [
    [9, 20, 2],
    [20, 20, 1],
  ],
  '{"$bucketAuto": {groupBy: "$lots", buckets: 1, granularity: "R5"}}\nproject n=[_id.min, _id.max]': [[6.3, 25]],
  '{"$facet": {a: [{"$limit": 2}], b: [{"$count": "c"}]}}\nproject n=concatArrays(a.n, b.c)': [[1, 2, 3]],
  '{"$lookup": {from: hubs, localField: "hub", foreignField: "name", as: "h"}}\nproject n=h.next': [
    ['THE'],
    [],
    ['THE'],
  ],
  '{"$graphLookup": {from: hubs, startWith: "$hub", connectFromField: "next", connectToField: "name", depthField: "d", as: "h"}}\nproject n=h.d':
    [[0, 1, 2], [], [0, 1, 2]],
  '{"$unionWith": {pipeline: [{"$documents": [{n: 4}]}]}}': [1, 2, 3, 4],
  'limit 2\n{"$densify": {field: "day", range: {step: 1, unit: "month", bounds: "full"}}}\nproject n=dayOfMonth(day)': [
    31, 29, 31,
  ],
  '{"$fill": {output: {day: {value: 0}}}}\nproject n=type(day)': ['date', 'date', 'int'],
};

const MATCHES: Record<string, number[]> = {
  '{lots: {"$eq": 9}}': [2],
  '{tags: {"$ne": "a"}}': [2, 3],
  '{hub: {"$in": ["NBP", "HH"]}}': [2],
  '{lots: {"$nin": [9, "10"]}}': [1, 3],
  '{span: {"$lt": 3h}}': [1, 2],
  '{day: {"$lte": "2024-01-31"}}': [1],
  '{"legs.v": {"$gt": 3, "$lt": 5}}': [1, 2],
  '{legs: {"$elemMatch": {v: {"$gt": 3, "$lt": 5}}}}': [2],
  '{hub: {"$gte": 0}}': [],
  '{day: {"$not": {"$gt": Date("2024-02-01")}}}': [1, 3],
  '{"legs.v": {"$exists": false}}': [3],
  '{day: null}': [3],
  '{day: {"$type": "date"}}': [1, 2],
  '{hub: {"$regex": "^t", "$options": "i"}}': [1, 3],
  '{lots: {"$mod": [4, 1]}}': [2],
  '{tags: {"$size": 0}}': [2],
  '{tags: {"$all": ["b", "a"]}}': [1],
  '{lots: {"$bitsAllSet": 10}}': [1],
  '{lots: {"$bitsAnySet": [0, 2]}}': [2, 3],
  '{lots: {"$bitsAllClear": 3}}': [3],
  '{lots: {"$bitsAnyClear": 9}}': [1, 3],
  '{"$nor": [{n: 1}, {"$expr": {"$gt": ["$lots", 10]}}]}': [2],
};

const answers = (stages: string) => {
  const results = aggregated(TRADES, stages, HUBS);
  return Array.isArray(results) ? results.map(({ n }) => n) : results;
};

test.each(Object.entries(RESULTS))('%s', (stages, expected) => {
  expect(answers(stages)).toEqual(expected);
});

test.each(Object.entries(MATCHES))('match %s', (query, expected) => {
  expect(answers(`match ${query}`)).toEqual(expected);
});

test('no stage or condition is left out of the tables', () => {
  const [stages, queries] = [RESULTS, MATCHES].map((table) => Object.keys(table).join('\n'));
  expect([...STAGES.keys()].filter((name) => !new RegExp(`^(\\{"\\$)?${name}\\b`, 'm').test(stages))).toEqual([]);
  expect([...PREDICATES.keys()].filter((name) => !queries.includes(`"$${name}"`))).toEqual([]);
});

test.each([
  ['{"$setWindowFields": {}}', 'no stage named setWindowFields'],
  ['{"$fill": {output: {lots: {method: "linear"}}}}', 'use fill(series, "linear")'],
  ['{"$bucket": {groupBy: "$lots", boundaries: [0, 20]}}', 'values within its boundaries'],
  ['match {"$where": "true"}', 'no condition named where'],
  ['project hub, !lots', 'cannot both keep fields and leave them out'],
])('%s is refused', (stages, words) => {
  expect(answers(stages)).toContain(words);
});
