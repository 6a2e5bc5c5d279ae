export { serve } from './server.js';
export type { Outside } from './workspace.js';
