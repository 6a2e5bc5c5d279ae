import { readTransformer, readType } from '../../persistence/types.js';
import { versioned } from './saved.js';
import type { Service } from './services.js';

export const STRUCTURE_SERVICES: readonly Service[] = [
  {
    name: 'type',
    gives: 'Type',
    holds: 'type',
    summary: 'A saved type.',
    example: [
      'Hub = type\n    // A trading point\n    region as String()\nend\nsave Hub\nprint ${type:"Hub"}.description',
      'A trading point',
    ],
    takes: ['selector'],
    read: versioned('type', (id, selector, _, context) => readType(id, context, selector)),
  },
  {
    name: 'transformer',
    gives: 'Transformer',
    holds: 'transformer',
    summary: 'A saved transformer.',
    example: [
      'twice = transform input into object as x\n    n = x.n * 2\nend\nsave twice\nprint ${transformer:"twice"}.run([{n: 4}])[0].n',
      '8',
    ],
    takes: ['selector'],
    read: versioned('transformer', (id, selector, _, context) => readTransformer(id, context, selector)),
  },
];
