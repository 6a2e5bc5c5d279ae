import { download } from './download.js';
import { applyStylesheet } from './stylesheet.js';

export const SERVICES = { download, applyStylesheet };

export type Services = typeof SERVICES;
