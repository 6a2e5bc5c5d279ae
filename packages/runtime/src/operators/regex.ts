import { quote } from '@odsl/model';
import { RE2JS, RE2JSException } from 're2js';
import { problem } from '../problems.js';

const MAX_CACHE_SIZE = 100;
const cache = new Map<string, RE2JS>();

/** Compiles with RE2, which reads Java's syntax and takes linear time, so that no pattern can hang a script. */
export function compileRegex(pattern: string, ignoresCase = false): RE2JS {
  const key = `${ignoresCase} ${pattern}`;
  let regex = cache.get(key);
  if (regex) return regex;
  try {
    regex = RE2JS.compile(pattern, ignoresCase ? RE2JS.CASE_INSENSITIVE : 0);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    const hint = /\(\?<?[=!]|\\[1-9]/.test(pattern)
      ? 'Look-ahead, look-behind and back-references are not supported. Capture the text around it in a group instead.'
      : `It has a fault: ${error.message.replace(/^error parsing regexp: /, '').slice(0, 200)}.`;
    throw problem('badRegex', `${quote(pattern)} is not a usable regular expression`, hint).about(pattern);
  }
  if (cache.size === MAX_CACHE_SIZE) cache.clear();
  cache.set(key, regex);
  return regex;
}
