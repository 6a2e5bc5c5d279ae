/** Something that the editor releases when the extension ends. VS Code's own `Disposable` is a class. */
export interface Disposable {
  dispose(): unknown;
}
