import { HOME } from '../home.js';
import { bridgeIn } from './bridge.js';

/** This thread's single bridge, which downloads, stylesheets and PostgreSQL share. */
export const callBridge = bridgeIn(HOME);
