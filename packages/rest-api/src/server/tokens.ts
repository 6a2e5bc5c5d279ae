import { createHash, timingSafeEqual } from 'node:crypto';
import type { Client } from '../messages.js';

export interface Token extends Client {
  readonly secret: string;
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Returns a function that finds whose a secret is, in a time that says nothing of how near it came to one. */
export function clientFinder(tokens: readonly Token[]): (secret: string) => Client | undefined {
  const known = tokens.map(({ secret, name, isReadOnly }) => ({ hash: digest(secret), client: { name, isReadOnly } }));
  return (secret) => {
    const given = digest(secret);
    return known.filter(({ hash }) => timingSafeEqual(hash, given))[0]?.client;
  };
}
