import { OdslError, quote } from '@odsl/model';
import { storeProblem, type Selector } from '@odsl/store';
import { Source } from '@odsl/syntax';
import type { Context } from '../declarations/context.js';
import { ScriptValue } from '../values/script.js';
import { Decoder } from './decoder.js';
import { keyOf, locate, readStore, unknownId, withOrigin } from './items.js';

/** The vendor's own libraries, whose functions are built in here. */
const BUILT_IN = ['#CurveScript', '#TimeSeriesScript'];

/** Where a script is looked for. */
export interface Search {
  /** The script that imports or reads it. The default is the main script. */
  readonly from?: Source | undefined;
  readonly selector?: Selector | undefined;
  /**
   * A saved definition must mean the same to everyone, so its script is sought in the store first, and never by path.
   */
  readonly isForDefinition?: boolean;
  /** Whether the script must be a file. */
  readonly isFile?: boolean;
}

const SAVED_PREFIX = 'script:';

export const isSavedSource = ({ name }: Source): boolean => name.startsWith(SAVED_PREFIX);

/** Finds the file beside the requesting script, or else the saved script. A saved script can use only saved scripts. */
export function findScript(
  name: string,
  { from, selector, isForDefinition, isFile }: Search,
  context: Context,
): Source | ScriptValue {
  if (BUILT_IN.includes(name)) return new Source(name, '');
  const seesFiles = !selector && !(from && isSavedSource(from)) && !(isForDefinition && /[\\/]/.test(name));
  const file = (): Source | undefined => (seesFiles ? context.host.scriptBeside?.(name, from) : undefined);
  if (isFile) return file() ?? throwNoFile(name, seesFiles);
  return (
    (isForDefinition ? undefined : file()) ??
    readStore(context, (view) => {
      const key = keyOf('script', name);
      if (view.catalogue.find(key)) {
        const item = locate(view, key, selector);
        return withOrigin(
          new Decoder(context.compileCheck).properties(new ScriptValue(), item.document),
          view,
          item,
          context,
        );
      }
      const found = isForDefinition ? file() : undefined;
      if (found) return found;
      const error = unknownId(view, key);
      throw new OdslError(
        error,
        `${error.message}${seesFiles ? `, and no file ${name.replace(/(\.odsl)?$/i, '.odsl')} beside this script` : ''}`,
        error.hint,
      );
    })
  );
}

function throwNoFile(name: string, seesFiles: boolean): never {
  const hint = seesFiles ? "A path starts from this script's folder." : 'A saved script can import only saved ones.';
  throw storeProblem('unknownId', `There is no script file ${quote(name)}`, hint);
}

export function scriptSource(name: string, search: Search, context: Context): Source {
  const found = findScript(name, search, context);
  return found instanceof Source ? found : new Source(SAVED_PREFIX + name, found.text);
}
