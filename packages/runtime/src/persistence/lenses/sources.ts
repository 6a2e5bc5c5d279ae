import {
  finiteTaus,
  FixedTimeline,
  isPlainName,
  NO_TAUS,
  OdslError,
  piecesOfSeries,
  quote,
  type Taus,
  type Timeline,
} from '@odsl/model';
import { hasHistory, StoredSchedule, storeProblem, type Transaction } from '@odsl/store';
import type { Context } from '../../declarations/context.js';
import { problem } from '../../problems.js';
import { LensValue, ScheduleValue } from '../../values/schedule.js';
import { SeriesValue } from '../../values/series.js';
import { kindOf, type Value } from '../../values/value.js';
import { keyOf, unknownId } from '../items.js';
import { readData } from '../read.js';
import { inputsOf, withCycleCheck } from './inputs.js';
import { LensTimeline } from './lens-timeline.js';
import { findNamed, keyOfName, lensOf, locateNamed } from './names.js';

/**
 * The sources that one query reads. A source is the name of a schedule or a lens, the id of a series, or a value of one
 * of those kinds. Each source's timeline is cached, so an input that several lenses share is evaluated once.
 */
export class Sources {
  private readonly timelines = new Map<Value, Timeline>();
  private readonly trail: string[] = [];

  constructor(
    private readonly view: Transaction,
    private readonly context: Context,
    /** If set, only data that had been recorded by this time is read. */
    private readonly asOf?: number,
  ) {}

  valueAt(source: Value, time: bigint): number | undefined {
    const timeline = this.timeline(source);
    if (timeline instanceof StoredSchedule) return timeline.valueAt(time);
    const [value] = timeline.between(time, time).values;
    return Number.isFinite(value) ? value : undefined;
  }

  /** The Taus that overlap the times `from` to `to`. For a schedule, they include superseded Taus. */
  *taus(source: Value, from: bigint, to: bigint): Generator<Taus> {
    const timeline = this.timeline(source);
    if (timeline instanceof StoredSchedule) yield timeline.taus(from, to);
    else if (source instanceof ScheduleValue) yield source.schedule.between(from, to);
    else for (const pieces of timeline.chunksBetween(from, to)) yield finiteTaus(pieces);
  }

  timeline(source: Value): Timeline {
    const timeline = this.timelines.get(source) ?? this.open(source);
    this.timelines.set(source, timeline);
    return timeline;
  }

  private open(source: Value): Timeline {
    if (source instanceof LensValue) return this.lens(source);
    if (typeof source !== 'string' && this.asOf !== undefined) throw noHistoryProblem(`A ${kindOf(source)} in memory`);
    if (typeof source !== 'string') return inMemory(source, kindOf(source));
    if (!isPlainName(source)) return this.series(source);
    const item = locateNamed(this.view, source);
    if (item.kind === 'Schedule') return this.view.schedule(item, this.asOf);
    if (item.kind === 'Lens') return withCycleCheck(this.trail, source, () => this.lens(lensOf(item)));
    throw storeProblem('conflict', `${quote(source)} is a frame, which has no one value`, 'Name one of its members.');
  }

  private lens(lens: LensValue): Timeline {
    const inputs = new Map<string, Timeline>();
    for (const [name, source] of inputsOf(lens, this.context)) {
      const isUnbound =
        typeof source === 'string' &&
        isPlainName(source) &&
        !this.timelines.has(source) &&
        !findNamed(this.view, source);
      if (isUnbound) throw this.unboundProblem(lens, name, source);
      inputs.set(name, this.timeline(source));
    }
    const [first] = inputs.values();
    if (!first) {
      throw problem('badValue', `The lens ${lens.name} has no input yet`, `Give it one: add_input ${lens.name} NAME`);
    }
    if (!inputs.has('value')) inputs.set('value', first);
    return new LensTimeline(this.context.compileLens(lens.expression), inputs);
  }

  private unboundProblem(lens: LensValue, name: string, source: string): OdslError {
    const error = unknownId(this.view, keyOfName(source));
    const hint = `${error.hint} To give it a source, write: add_input ${lens.name} ${name} SOURCE`;
    return new OdslError(error, `The input ${name} of the lens ${lens.name} is unbound. ${error.message}`, hint);
  }

  private series(id: string): Timeline {
    const { view, asOf, context } = this;
    const head = view.catalogue.find(keyOf('data', id));
    if (head?.kind !== 'TimeSeries')
      return inMemory(readData(id, { selector: asOf === undefined ? undefined : { asOf } }, context), id);
    if (asOf !== undefined && !hasHistory(head)) throw noHistoryProblem(`The BASIC series ${id}`);
    const revision = asOf === undefined ? head : view.catalogue.find(head, { asOf });
    // A series that started as BASIC has no record of its early revisions.
    if (!revision && view.catalogue.history(head).at(-1)?.revision !== 1)
      throw noHistoryProblem(`The early part of ${id}`);
    return revision ? view.series(revision, context.compileCheck).timeline() : new FixedTimeline(NO_TAUS);
  }
}

function inMemory(value: Value, name: string): Timeline {
  if (value instanceof SeriesValue) return new FixedTimeline(piecesOfSeries(value.series.copy()));
  if (value instanceof ScheduleValue) return value.schedule.timeline();
  throw problem('wrongType', `${name} has no values over time`, 'Name a schedule, a lens or a series.');
}

function noHistoryProblem(subject: string): OdslError {
  const hint = 'as_of works on stored schedules and TRACKED series, and on lenses over them.';
  return storeProblem('unknownVersion', `${subject} has no record of what was known when`, hint);
}
