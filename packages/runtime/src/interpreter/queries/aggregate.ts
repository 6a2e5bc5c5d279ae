import { angleBetween, type OdslError } from '@odsl/model';
import { spanOf, type ast } from '@odsl/syntax';
import { count, take } from '../../declarations/parameters.js';
import { SERVICES, type Service } from '../../library/services/services.js';
import { collectionNamed } from '../../persistence/collections.js';
import { readStore, writeStore } from '../../persistence/items.js';
import { saveDocuments } from '../../persistence/save.js';
import { problem } from '../../problems.js';
import { ListValue } from '../../values/list.js';
import { Point } from '../../values/point.js';
import { compileExpression } from '../expressions.js';
import type { Evaluate, Frame } from '../frame.js';
import type { Scope } from '../scope.js';
import { Documents } from './documents.js';
import { compileMatch, compileSource, fieldAt, pathOf } from './find.js';
import { documentOf, isArray, isDocument, valueOf, type Datum, type Document } from './pipeline/data.js';
import { runStages } from './pipeline/index.js';
import { candidatesIn } from './sources.js';
import { Translation } from './translation.js';
import { FieldSearch, fieldsInStage } from './unknown-fields.js';

const EARTH_RADIUS_METRES = 6_378_100;

const stageError = (message: string, hint: string): OdslError => problem('badStage', message, hint);

export function compileAggregate(node: ast.Aggregate, scope: Scope): Evaluate {
  const withCandidates = compileSource(node, scope);
  const words = new Set(scope.source.text.slice(spanOf(node).start, spanOf(node).end).match(/[\p{L}\d_]+/gu));
  const [first] = node.stages;
  return (frame) => {
    const documents = new Documents(words, scope.session);
    const hasOwnInput = first?.$type === 'ValueStage' && first.name === 'documents';
    const input = hasOwnInput
      ? []
      : withCandidates(frame, {}, (all) => Array.from(all, ({ light }) => documents.ofRecord(light)));
    return ListValue.of(new Pipeline(scope, frame, documents, words).run(node.stages, input).map(valueOf));
  };
}

/** Runs stages one at a time, so that a problem is reported at the line of its stage. */
class Pipeline {
  private readonly translation: Translation;

  constructor(
    private readonly scope: Scope,
    private readonly frame: Frame,
    private readonly documents: Documents,
    private readonly words: ReadonlySet<string>,
  ) {
    this.translation = new Translation(scope, frame, documents);
  }

  run(stages: readonly ast.Stage[], input: readonly Document[]): readonly Document[] {
    return stages.reduce(
      (documents, stage) => this.scope.site(stage).attempt(() => this.stage(stage, documents)),
      input,
    );
  }

  private stage(stage: ast.Stage, input: readonly Document[]): readonly Document[] {
    const { translation } = this;
    const search = new FieldSearch(fieldsInStage(stage), this.scope, this.frame);
    for (let at = 0; at < input.length && !search.isDone; at++) search.see(valueOf(input[at]));
    search.finish();
    switch (stage.$type) {
      case 'ValueStage':
        return this.valueStage(stage, input);
      case 'FieldStage':
        return stage.name === 'geoNear'
          ? this.near(stage, input)
          : this.runMongoStage(stage.name, this.fieldsOf(stage), input);
      case 'OptionStage': {
        const valueOfOption = ({ name, value }: ast.StageOption): Datum => {
          if (name === 'pipeline') return translation.stage(value);
          return name === 'startWith' || name === 'let' ? translation.expression(value) : translation.word(value);
        };
        return this.runMongoStage(
          stage.name,
          new Map(stage.options.map((each) => [each.name, valueOfOption(each)])),
          input,
        );
      }
      case 'BucketStage': {
        const { key, buckets, fallback, fields } = stage;
        const { boundaries, count: number, granularity } = buckets;
        const spec = new Map([['groupBy', translation.expression(key)]]);
        for (const [name, node] of Object.entries({ boundaries, buckets: number, granularity, default: fallback }))
          if (node) spec.set(name, translation.word(node));
        if (fields.length > 0) spec.set('output', translation.fields(fields, needsValue));
        return this.runMongoStage(stage.name, spec, input);
      }
      case 'FacetStage': {
        const facets: [string, ast.Stage[]][] = [];
        for (const member of stage.members) {
          if (member.$type === 'FacetName') facets.push([pathOf(member.name) ?? '', []]);
          else facets.at(-1)?.[1].push(member);
        }
        return [new Map(facets.map(([name, stages]) => [name, this.run(stages, input)]))];
      }
      case 'JsonStage': {
        const whole = translation.stage(stage.value) as Document;
        const [name = ''] = whole.keys();
        if (name === '$out' || name === '$merge') return this.write(name === '$out', whole.get(name), input);
        return runStages([whole], input, this.scope.session, this.collection);
      }
    }
  }

  private fieldsOf({ name, fields }: ast.FieldStage): Document {
    const { translation } = this;
    if (name === 'sort') return translation.fields(fields, (field) => (field.order === 'desc' ? -1 : 1));
    if (name === 'group') return new Map([['_id', null], ...translation.fields(fields, needsValue)]);
    if (name !== 'project') return translation.fields(fields, needsValue);
    // Only a literal 0, 1, true or false says whether to keep a field. Any other number is the field's value.
    const projectionOf = (value: ast.Expression): Datum => {
      const spec = translation.expression(value);
      const isFlag = value.$type === 'WordLiteral' || (value.$type === 'NumberLiteral' && /^[01]$/.test(value.text));
      return !isFlag && (typeof spec === 'number' || typeof spec === 'boolean') ? documentOf({ $literal: spec }) : spec;
    };
    return translation.fields(fields, () => 1, projectionOf);
  }

  private valueStage({ name, value }: ast.ValueStage, input: readonly Document[]): readonly Document[] {
    const { translation, scope, frame } = this;
    const amount = (): number => {
      const given = compileExpression(value, scope)(frame);
      if (typeof given !== 'number') throw stageError(`${name} takes a number`, `Write ${name} 10.`);
      return take(count, given, scope.session);
    };
    switch (name) {
      case 'match': {
        if (value.$type === 'ObjectLiteral') return this.runMongoStage(name, translation.stage(value), input);
        const matches = compileMatch([value], scope);
        return input.filter((document) => matches(valueOf(document), frame));
      }
      case 'limit':
      case 'skip':
        return this.runMongoStage(name, amount(), input);
      case 'sample':
        return this.runMongoStage(name, documentOf({ size: amount() }), input);
      case 'documents': {
        const given = translation.constant(value);
        if (isArray(given) && given.every(isDocument)) return given;
        throw stageError('`documents` takes a list of objects', 'Write documents [{x: 1}, {x: 2}].');
      }
      case 'count':
        return this.runMongoStage(name, translation.word(value), input);
      case 'out':
      case 'merge':
        return this.write(name === 'out', translation.word(value), input);
      default: {
        const given = translation.expression(value);
        const isBare = name === 'replaceRoot' && !(isDocument(given) && given.has('newRoot'));
        return this.runMongoStage(isBare ? 'replaceWith' : name, given, input);
      }
    }
  }

  /** `out` replaces the contents of a collection with these documents, and `merge` saves them into it. */
  private write(replaces: boolean, name: Datum, input: readonly Document[]): Document[] {
    const { session } = this.scope;
    if (typeof name !== 'string') throw stageError('The stage takes the name of a collection', 'Write out "summary".');
    collectionNamed(name);
    writeStore(session, {}, (change) => {
      for (const id of replaces ? change.catalogue.ids('document', name) : [])
        change.remove({ service: 'document', id });
      saveDocuments(change, name, input.map(valueOf), replaces, session);
    });
    return [];
  }

  /** The `geoNear` stage. Distances are in metres, along the Earth's surface. */
  private near({ fields }: ast.FieldStage, input: readonly Document[]): Document[] {
    const { session } = this.scope;
    const query = fields.find(({ name }) => pathOf(name) === 'query')?.value;
    const given = fields
      .filter(({ value }) => value !== query)
      .map(({ name, value }) => [pathOf(name), value && compileExpression(value, this.scope)(this.frame)]);
    const {
      near,
      distanceField,
      key,
      includeLocs,
      distanceMultiplier = 1,
      minDistance = 0,
      maxDistance = Infinity,
      spherical = true,
      ...others
    } = Object.fromEntries(given) as Record<string, unknown>;
    const [other] = Object.keys(others);
    if (
      other !== undefined ||
      !(near instanceof Point) ||
      typeof distanceField !== 'string' ||
      spherical !== true ||
      ![distanceMultiplier, minDistance, maxDistance].every((each) => typeof each === 'number')
    )
      throw stageError(
        'geoNear needs a Point as `near` and a name as `distanceField`',
        'It also takes key, query, includeLocs, spherical=true, and numbers as minDistance, maxDistance and distanceMultiplier.',
      );
    const matches = query && compileMatch([query.$type === 'Filter' ? query.condition : query], this.scope);
    const measured = input.flatMap((document) => {
      const record = valueOf(document);
      const place = (typeof key === 'string' ? [key] : [...document.keys()])
        .map((path) => fieldAt(record, path, session))
        .find((each) => each instanceof Point);
      const metres = place ? angleBetween(place.coordinates, near.coordinates) * EARTH_RADIUS_METRES : NaN;
      if (
        !(metres >= (minDistance as number) && metres <= (maxDistance as number)) ||
        matches?.(record, this.frame) === false
      )
        return [];
      return {
        metres,
        document: new Map([
          ...document,
          [distanceField, metres * (distanceMultiplier as number)],
          ...(typeof includeLocs === 'string' ? [[includeLocs, place] as const] : []),
        ]),
      };
    });
    return measured.sort((a, b) => a.metres - b.metres).map(({ document }) => document);
  }

  private runMongoStage(name: string, spec: Datum, input: readonly Document[]): readonly Document[] {
    return runStages([new Map([[`$${name}`, spec]])], input, this.scope.session, this.collection);
  }

  private readonly collection = (within: string): Document[] => {
    const { session } = this.scope;
    const search = { within, range: undefined, names: (name: string): boolean => this.words.has(name) };
    return readStore(session, () =>
      Array.from(candidatesIn(SERVICES.get('object') as Service, search, session), ({ light }) =>
        this.documents.ofRecord(light),
      ),
    );
  };
}

function needsValue({ name }: ast.Field): never {
  throw stageError(`${pathOf(name) ?? 'A field'} needs a value`, 'Write name=value.');
}
