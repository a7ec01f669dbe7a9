// Reads the variables that a function has closed over, which only V8's inspector can do. It runs none of the test's code.
import type { Runtime, Session } from 'node:inspector';
import { createRequire } from 'node:module';
import { outerGlobal } from '../outer-global';

const HANDOVER = '__ACT_TIMELINE_CLOSURE__';

export class Closures {
  private readonly session: Session;
  /** The inspector evaluates in Node's own global object. */
  private readonly outer = outerGlobal() as unknown as Record<string, unknown>;

  /** Throws if Node was built without the inspector. */
  constructor() {
    const inspector = createRequire(import.meta.url)('node:inspector') as { Session: typeof Session };
    this.session = new inspector.Session();
    this.session.connect();
  }

  /** The values of the variables with these names. For a bound function, its target and what it is bound to. */
  of(callback: object, names: ReadonlySet<string>): Map<string, unknown> {
    const result = this.remote(callback);
    const values = new Map<string, unknown>();
    for (const { name, value } of this.properties(result).internalProperties ?? []) {
      if (/^\[\[(TargetFunction|BoundThis|BoundArgs)/.test(name)) values.set(name, this.valueOf(value!));
      if (name !== '[[Scopes]]') continue;
      for (const { value: scope } of this.properties(value!).result) {
        if (!scope?.objectId || scope.description === 'Global') continue;
        for (const variable of this.properties(scope).result)
          if (variable.value && names.has(variable.name) && !values.has(variable.name))
            values.set(variable.name, this.valueOf(variable.value));
      }
    }
    return values;
  }

  /** Reads a property through its getter. V8 refuses a getter that would change anything, which gives undefined. */
  read(owner: object, name: string): unknown {
    const { result, exceptionDetails } = this.post<Runtime.CallFunctionOnReturnType>('Runtime.callFunctionOn', {
      objectId: this.remote(owner).objectId,
      functionDeclaration: 'function (name) { return this[name]; }',
      arguments: [{ value: name }],
      throwOnSideEffect: true,
    });
    return exceptionDetails ? undefined : this.valueOf(result);
  }

  close(): void {
    Reflect.deleteProperty(this.outer, HANDOVER);
    this.session.disconnect();
  }

  private remote(value: object): Runtime.RemoteObject {
    this.outer[HANDOVER] = value;
    return this.post<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression: HANDOVER }).result;
  }

  private properties({ objectId }: Runtime.RemoteObject): Runtime.GetPropertiesReturnType {
    return this.post('Runtime.getProperties', { objectId, ownProperties: true });
  }

  private valueOf({ objectId, value, type }: Runtime.RemoteObject): unknown {
    if (!objectId || type === 'symbol') return value;
    this.post('Runtime.callFunctionOn', { objectId, functionDeclaration: `function () { ${HANDOVER} = this; }` });
    return this.outer[HANDOVER];
  }

  /** A session in the same thread answers before `post` returns. */
  private post<Result>(method: string, parameters: object): Result {
    let answer: { error: unknown; result: unknown } | undefined;
    this.session.post(method, parameters, (error, result) => (answer = { error, result }));
    if (!answer || answer.error) throw answer?.error ?? new Error('The inspector did not answer.');
    return answer.result as Result;
  }
}
