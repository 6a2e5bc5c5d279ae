import { PropertyHolder } from './object.js';

/** The text of a script, in its property `script`, on its way to or from the store. */
export class ScriptValue extends PropertyHolder {
  get text(): string {
    return (this.property('script') as string | undefined) ?? '';
  }

  clone(): ScriptValue {
    return new ScriptValue().takeProperties(this);
  }
}
