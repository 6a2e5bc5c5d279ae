import { fileOf, type DataFile } from '@odsl/formats';
import type { Context } from '../../declarations/context.js';
import { take, text } from '../../declarations/parameters.js';
import { problem } from '../../problems.js';
import { FILE_SOURCE } from './saved.js';
import type { Request } from './services.js';

export function throwNoFileAccess(): never {
  throw problem(
    'badExpression',
    'A saved expression cannot read files or URLs',
    'Read the file in a script, and save what it holds.',
  );
}

/** Opens the file or URL of a request. A string that matches `inline` is the content itself, not a file name. */
export function openFile({ source, id, from }: Request, inline: RegExp | undefined, context: Context): DataFile {
  if ((source ?? FILE_SOURCE) !== FILE_SOURCE || id === undefined)
    throw problem(
      'argumentCount',
      'A reader takes one path, URL or text',
      'Put it in quotes, as in ${csv:"prices.csv"}.',
    );
  const given = take(text, id, context);
  return source === undefined && inline?.test(given)
    ? fileOf('the text', new TextEncoder().encode(given))
    : (context.host.files ?? throwNoFileAccess()).open(given, from);
}
