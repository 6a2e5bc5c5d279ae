import { sharesVariables, walk, type AstNode, type Source } from '@odsl/syntax';
import type { Context } from '../declarations/context.js';
import { setChecked } from '../declared-types/objects.js';
import { memberNamed } from '../declared-types/schema.js';
import { LOOKUP } from '../library/lookup.js';
import { readProperty } from '../library/members.js';
import type { ObjectValue } from '../values/object.js';
import type { Value } from '../values/value.js';
import { Frame } from './frame.js';
import { cloneIfShared, type Place } from './places.js';
import { ERROR_VARIABLE, localNames, Scope } from './scope.js';
import type { Session } from './session.js';
import { compilePeek, compileVariablePlace } from './variables.js';

/** A variable of the code around a block. It reads as undefined until it has a value. */
export interface OuterVariable {
  peek(): Value | undefined;
  place(): Place;
}

/** The names that become properties: all those that the statements assign, except loop variables and `error`. */
export function assignedIn(statements: readonly AstNode[]): Set<string> {
  const names = localNames({ parameters: [], statements });
  names.delete(ERROR_VARIABLE);
  for (const statement of statements) {
    walk(statement, (node) => {
      if (node.$type === 'For') names.delete(node.variable.name);
      return sharesVariables(node);
    });
  }
  return names;
}

/**
 * Code whose names are an object's properties: the body of `object as`, of a transformer or of a method. It is compiled
 * as a function in which each such name is a `byref` parameter, linked to a `FieldPlace` that looks in the object first
 * and then in the enclosing scope.
 */
export class ObjectBlock {
  readonly scope: Scope;
  private readonly linked: string[];

  /**
   * `own` names the block's ordinary parameters, in the order of the `values` that `enter` takes. `isProperty` says
   * whether assigning to a name sets a property.
   */
  constructor(
    session: Session,
    source: Source,
    nodes: readonly AstNode[],
    name: string,
    own: readonly string[],
    private readonly isProperty: (name: string) => boolean,
  ) {
    const variables = [...localNames({ parameters: [], statements: nodes })].filter((each) => !isProperty(each));
    const names = new Set<string>();
    for (const node of nodes) {
      walk(node, (inner) => {
        if (inner.$type === 'Name' && inner.$containerProperty !== 'callee' && !inner.name.startsWith('#'))
          names.add(inner.name);
        return true;
      });
    }
    this.linked = [...names].filter((each) => !own.includes(each) && !variables.includes(each));
    const parameters = [
      ...this.linked.map((each) => ({ name: each, byref: true })),
      ...own.map((each) => ({ name: each, byref: false })),
    ];
    this.scope = new Scope(session, source, nodes, { name, parameters, statements: nodes });
  }

  /** Makes the frame for one run of the block. `outer` looks up a variable in the enclosing scope. */
  enter(object: () => ObjectValue, values: readonly Value[], outer: (name: string) => OuterVariable): Frame {
    const frame = new Frame(Array.from(this.scope.locals, () => undefined));
    this.linked.forEach((name, slot) => {
      frame.link(slot, new FieldPlace(object, name, this.isProperty(name), outer(name), this.scope.session));
    });
    values.forEach((value, at) => {
      frame.store(this.linked.length + at, value);
    });
    return frame;
  }
}

class FieldPlace implements Place {
  constructor(
    private readonly object: () => ObjectValue,
    private readonly name: string,
    private readonly isAssigned: boolean,
    private readonly outer: OuterVariable,
    private readonly context: Context,
  ) {}

  private get isOnObject(): boolean {
    return (
      this.object().property(this.name) !== undefined ||
      memberNamed(this.object(), this.name, LOOKUP)?.role === 'formula'
    );
  }

  get(): Value {
    if (this.isOnObject) return readProperty(this.object(), this.name, this.context);
    const variable = this.outer.peek();
    return (variable === undefined && memberNamed(this.object(), this.name, LOOKUP) ? null : variable) as Value;
  }

  set(value: Value): void {
    if (this.isAssigned || this.isOnObject) setChecked(this.object(), this.name, value, this.context);
    else this.outer.place().set(value);
  }

  own(): Value {
    return this.isOnObject ? cloneIfShared(this, this.get()) : this.outer.place().own();
  }
}

/** Compiles a look-up, by name, of the variables in the scope that encloses a block. */
export function compileOuter(node: AstNode, scope: Scope): (frame: Frame) => (name: string) => OuterVariable {
  return (frame) => (name) => ({
    peek: () => compilePeek(name, scope)(frame),
    place: () => compileVariablePlace(name, scope.site(node), scope)(frame),
  });
}
