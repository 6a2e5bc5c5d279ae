import type { Members } from '../../declarations/declaration.js';
import { text } from '../../declarations/parameters.js';
import type { ScriptValue } from '../../values/script.js';
import { storedProperty } from './stored-property.js';

export const SCRIPT: Members<'Script'> = {
  kind: 'Script',
  summary: 'A script, with properties of any name.',
  properties: [
    storedProperty<ScriptValue>('Script()', {
      name: 'script',
      type: 'String',
      summary: 'Its text.',
      takes: text,
      sample: ['"print 1"'],
    }),
  ],
  methods: [],
};
