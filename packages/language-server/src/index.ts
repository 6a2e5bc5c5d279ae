export { serve } from './server.js';
export type { WorkspaceHost } from './workspace.js';
