import { HOME } from '../home.js';
import { bridgeIn } from './bridge.js';

/** Downloads, stylesheets and PostgreSQL, on the one bridge of this thread. */
export const callBridge = bridgeIn(HOME);
