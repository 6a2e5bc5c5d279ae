import { angleBetween, OdslError } from '@odsl/model';
import { spanOf, type ast } from '@odsl/syntax';
import { Failure } from '../failure.js';
import { compileExpression } from '../interpreter/expressions.js';
import type { Evaluate, Frame } from '../interpreter/frame.js';
import type { Scope } from '../interpreter/scope.js';
import { count, take } from '../library/parameters.js';
import { problem } from '../problems.js';
import { collectionNamed } from '../saved/collections.js';
import { reading, writing } from '../saved/items.js';
import { saveDocuments } from '../saved/save.js';
import { SERVICES, type Service } from '../services/services.js';
import { ListValue } from '../values/list.js';
import { Point } from '../values/point.js';
import { Documents, valueOf } from './documents.js';
import { compileMatch, compileSource, fieldAt, pathOf } from './find.js';
import { runStage, type Document } from './mingo.js';
import { candidatesIn } from './sources.js';
import { Translation } from './translation.js';

const EARTH_METRES = 6_378_100;

const refuse = (message: string, hint: string): OdslError => problem('badStage', message, hint);

export function compileAggregate(node: ast.Aggregate, scope: Scope): Evaluate {
  const searching = compileSource(node, scope);
  const words = new Set(scope.source.text.slice(spanOf(node).start, spanOf(node).end).match(/[\p{L}\d_]+/gu));
  const [first] = node.stages;
  return (frame) => {
    const documents = new Documents(words, scope.session);
    const hasOwnInput = first?.$type === 'ValueStage' && first.name === 'documents';
    const input = hasOwnInput
      ? []
      : searching(frame, {}, (all) => Array.from(all, ({ light }) => documents.ofRecord(light)));
    return ListValue.of(new Pipeline(scope, frame, documents, words).run(node.stages, input).map(valueOf));
  };
}

/** Runs stages one at a time, so that a fault has its line. */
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

  run(stages: readonly ast.Stage[], input: Document[]): Document[] {
    return stages.reduce(
      (documents, stage) => this.scope.site(stage).attempt(() => this.stage(stage, documents)),
      input,
    );
  }

  private stage(stage: ast.Stage, input: Document[]): Document[] {
    const { translation } = this;
    switch (stage.$type) {
      case 'ValueStage':
        return this.valueStage(stage, input);
      case 'FieldStage':
        return stage.name === 'geoNear'
          ? this.near(stage, input)
          : this.mongo({ [`$${stage.name}`]: this.fieldsOf(stage) }, input);
      case 'OptionStage': {
        const valueOfOption = ({ name, value }: ast.StageOption): unknown =>
          ['startWith', 'pipeline', 'let'].includes(name) ? translation.expression(value) : translation.word(value);
        return this.mongo(
          {
            [`$${stage.name}`]: Object.fromEntries(stage.options.map((option) => [option.name, valueOfOption(option)])),
          },
          input,
        );
      }
      case 'BucketStage': {
        const { key, buckets, fallback, fields } = stage;
        const given = Object.entries({
          boundaries: buckets.boundaries,
          buckets: buckets.count,
          granularity: buckets.granularity,
          default: fallback,
        });
        const options = Object.fromEntries(
          given.flatMap(([name, node]) => (node ? [[name, translation.word(node)]] : [])),
        );
        const output = fields.length > 0 ? { output: translation.fields(fields, needsValue) } : {};
        return this.mongo(
          { [`$${stage.name}`]: { groupBy: translation.expression(key), ...options, ...output } },
          input,
        );
      }
      case 'FacetStage': {
        const facets: [string, ast.Stage[]][] = [];
        for (const member of stage.members) {
          if (member.$type === 'FacetName') facets.push([pathOf(member.name) ?? '', []]);
          else facets.at(-1)?.[1].push(member);
        }
        return [Object.fromEntries(facets.map(([name, stages]) => [name, this.run(stages, input)]))];
      }
      case 'JsonStage': {
        const whole = translation.constant(stage.value) as Document;
        const [name = ''] = Object.keys(whole);
        if (name === '$out' || name === '$merge') return this.write(name === '$out', whole[name], input);
        if (/"\$(out|merge)"/.test(JSON.stringify(whole, (_, part: unknown) => (typeof part === 'bigint' ? 0 : part))))
          throw refuse('A pipeline within a stage cannot write', 'Put `out` or `merge` at the end.');
        return this.mongo(whole, input);
      }
    }
  }

  private fieldsOf({ name, fields }: ast.FieldStage): Document {
    const { translation } = this;
    if (name === 'sort') {
      const order = translation.fields(fields, (field) => (field.order === 'desc' ? -1 : 1));
      if (Object.values(order).every((each) => each === 1 || each === -1)) return order;
      throw refuse('A field sorts by asc or desc', 'Write sort price desc, or price=-1.');
    }
    return {
      ...(name === 'group' && { _id: null }),
      ...translation.fields(fields, name === 'project' ? (): number => 1 : needsValue),
    };
  }

  private valueStage({ name, value }: ast.ValueStage, input: Document[]): Document[] {
    const { translation, scope, frame } = this;
    const amount = (): number => {
      const given = compileExpression(value, scope)(frame);
      if (typeof given !== 'number') throw refuse(`${name} takes a number`, `Write ${name} 10.`);
      return take(count, given, scope.session);
    };
    switch (name) {
      case 'match': {
        if (value.$type === 'ObjectLiteral') return this.mongo({ $match: translation.constant(value) }, input);
        const matches = compileMatch([value], scope);
        return input.filter((document) => matches(valueOf(document), frame));
      }
      case 'limit':
        return input.slice(0, amount());
      case 'skip':
        return input.slice(amount());
      case 'sample':
        return input
          .map((document) => ({ document, lot: scope.session.host.random() }))
          .sort((a, b) => a.lot - b.lot)
          .slice(0, amount())
          .map(({ document }) => document);
      case 'documents': {
        const given = translation.constant(value);
        if (Array.isArray(given) && given.every((each) => typeof each === 'object' && each !== null))
          return given as Document[];
        throw refuse('`documents` takes a list of objects', 'Write documents [{x: 1}, {x: 2}].');
      }
      case 'count':
        return this.mongo({ $count: translation.word(value) }, input);
      case 'out':
      case 'merge':
        return this.write(name === 'out', translation.word(value), input);
      default: {
        const given = translation.expression(value);
        return this.mongo(
          {
            [`$${name}`]: name === 'replaceRoot' && !Object.hasOwn(given ?? {}, 'newRoot') ? { newRoot: given } : given,
          },
          input,
        );
      }
    }
  }

  /** `out` leaves a collection with just these documents, and `merge` saves them into it. */
  private write(replaces: boolean, name: unknown, input: Document[]): Document[] {
    const { session } = this.scope;
    if (typeof name !== 'string') throw refuse('The stage takes the name of a collection', 'Write out "summary".');
    collectionNamed(name);
    writing(session, undefined, (change) => {
      for (const id of replaces ? change.catalogue.ids('document', name) : [])
        change.remove({ service: 'document', id });
      saveDocuments(change, name, input.map(valueOf), undefined, replaces, session);
    });
    return [];
  }

  /** Distances are in metres, along the Earth. */
  private near({ fields }: ast.FieldStage, input: Document[]): Document[] {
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
      throw refuse(
        'geoNear needs a Point as `near` and a name as `distanceField`',
        'It also takes key, query, includeLocs, spherical=true, and numbers as minDistance, maxDistance and distanceMultiplier.',
      );
    const matches = query && compileMatch([query.$type === 'Filter' ? query.condition : query], this.scope);
    const measured = input.flatMap((document) => {
      const record = valueOf(document);
      const place = (typeof key === 'string' ? [key] : Object.keys(document))
        .map((path) => fieldAt(record, path, session))
        .find((each) => each instanceof Point);
      const metres = place ? angleBetween(place.coordinates, near.coordinates) * EARTH_METRES : NaN;
      if (
        !(metres >= (minDistance as number) && metres <= (maxDistance as number)) ||
        matches?.(record, this.frame) === false
      )
        return [];
      return {
        metres,
        document: {
          ...document,
          [distanceField]: metres * (distanceMultiplier as number),
          ...(typeof includeLocs === 'string' && { [includeLocs]: this.documents.of(place ?? null) }),
        },
      };
    });
    return measured.sort((a, b) => a.metres - b.metres).map(({ document }) => document);
  }

  private mongo(stage: Document, input: Document[]): Document[] {
    const { session } = this.scope;
    const collection = (within: string): Document[] =>
      reading(session, () =>
        Array.from(
          candidatesIn(
            SERVICES.get('object') as Service,
            { within, range: undefined, names: (name) => this.words.has(name) },
            session,
          ),
          ({ light }) => this.documents.ofRecord(light),
        ),
      );
    try {
      return runStage(input, stage, collection);
    } catch (error) {
      if (error instanceof OdslError || error instanceof Failure || !(error instanceof Error)) throw error;
      throw refuse(
        `The stage ${Object.keys(stage).join().replaceAll('$', '')} failed: ${error.message.replace(/\.$/, '')}`,
        "Stages and operators take what MongoDB's do.",
      );
    }
  }
}

function needsValue({ name }: ast.Field): never {
  throw refuse(`${pathOf(name) ?? 'A field'} needs a value`, 'Write name=value.');
}
