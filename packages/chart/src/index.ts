export { figureOf } from './figure.js';
export { encodeFigure, pageOf, type PageParts } from './page.js';
export { drawInTerminal } from './terminal.js';
export type { Figure } from './lines.js';
