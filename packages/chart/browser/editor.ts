/** What VS Code gives to a page that it shows. The state outlives the page, which is made anew at a change of tab. */
interface Editor {
  postMessage(message: unknown): void;
  getState(): unknown;
  setState(state: unknown): void;
}

declare const acquireVsCodeApi: (() => Editor) | undefined;

/** Undefined in a web browser. */
export const editor = typeof acquireVsCodeApi === 'function' ? acquireVsCodeApi() : undefined;
