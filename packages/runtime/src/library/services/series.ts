import { parseOption, withPlace, type ImportOptions, type OptionFormatter } from '@odsl/formats';
import { readImport } from '../../importing/import-file.js';
import { problem } from '../../problems.js';
import { ObjectValue } from '../../values/object.js';
import { ScheduleValue } from '../../values/schedule.js';
import type { Value } from '../../values/value.js';
import { openFile } from './open-file.js';
import { SERIES_OPTIONS, spellOption, type Options } from './options.js';
import type { Service } from './services.js';

function importOptionsOf(given: Options): ImportOptions {
  const options: Record<string, unknown> = {};
  for (const [written, text] of given) {
    const { name, option } = SERIES_OPTIONS.get(written) as NonNullable<ReturnType<typeof SERIES_OPTIONS.get>>;
    const value = withPlace(
      () => `The option ${written}`,
      () => parseOption(option, text, options[name]),
    );
    options[name] = value === false ? undefined : value;
  }
  return options;
}

/** A script stores nothing, so it cannot be told to give the data a name. */
const spell: OptionFormatter = (option, value) =>
  option === 'to' ? 'a variable of its own' : spellOption(option, value);

export const SERIES_SERVICE: Service = {
  name: 'series',
  isExtension: true,
  summary: 'The series in a file, a URL or a text, as `odsl import` reads them. Several come as an object.',
  example: [
    'prices = ${series:"day;hub;price\n2024-01-05;TTF;31,25\n2024-01-05;NBP;77,5", "by=hub"}\nprint prices.TTF[0]',
    '2024-01-05\t31.250000',
  ],
  options: [...SERIES_OPTIONS.keys()],
  needsWholeFile: true,
  read: (request, context): Value => {
    const options = importOptionsOf(request.options);
    const file = openFile(request, /[\r\n]|^\s*[{[<]/, context);
    const { data, isKeyed, notes } = readImport([file], { options, spell, target: undefined }, context);
    const warnings = notes.filter(({ isWarning }) => isWarning).map(({ text }) => text);
    if (warnings.length > 0)
      request.warn?.(
        problem('doubtfulFile', `Some of ${file.name} was passed over, or may have been misread`, warnings.join(' ')),
      );
    if (data instanceof ScheduleValue) return data;
    const [only] = data.values();
    return only !== undefined && data.size === 1 && !isKeyed ? only : ObjectValue.of([...data]);
  },
};
