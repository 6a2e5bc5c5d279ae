import { runBatch } from '@odsl/store/postgres';
import { download } from './download.js';
import { applyStylesheet } from './stylesheet.js';

export const SERVICES = { download, applyStylesheet, runBatch };

export type Services = typeof SERVICES;
