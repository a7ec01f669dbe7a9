import { MASK } from '../../trace/mask';
import { trimErrorMessage } from '../../trace/error-message';
import { describeElement } from './describe-element';
import { clip, MAX_PREVIEW, MAX_TEXT } from './limits';
import { isSecretKey, type Secrets } from '../secrets/secrets';

/** A preview is one line long, so deeper values would not fit. */
const MAX_DEPTH = 3;

/** Reads an own data property, and never calls a getter. */
const own = (object: object, key: PropertyKey): unknown => Object.getOwnPropertyDescriptor(object, key)?.value;

function className(object: object): string {
  const prototype = Object.getPrototypeOf(object) as object | null;
  const constructor = prototype && own(prototype, 'constructor');
  const name = typeof constructor === 'function' ? own(constructor, 'name') : undefined;
  return typeof name === 'string' && name !== 'Object' ? name : '';
}

/** Whether a value under a secret key could reveal anything, and so needs masking. */
const isTelling = (value: unknown): boolean => Boolean(value) && value !== true && typeof value !== 'function';

/** A short text for any value. It calls no getter, reads no stream, and stops once the text is long enough. */
export function previewValue(root: unknown, secrets: Secrets, key?: string): string {
  const isPlain = key === undefined && (typeof root === 'number' || typeof root === 'boolean');
  return isPlain ? String(root) : previewAny(root, secrets, key);
}

function previewAny(root: unknown, secrets: Secrets, key: string | undefined): string {
  let room = MAX_PREVIEW;
  const path: object[] = [];

  function spend(text: string): string {
    room -= text.length + 2;
    return text;
  }

  function list<Item>(items: Iterable<Item>, show: (item: Item) => string): string {
    const shown: string[] = [];
    for (const item of items) {
      if (room <= 0 || path.length > MAX_DEPTH) {
        shown.push('…');
        break;
      }
      room -= 2;
      shown.push(show(item));
    }
    return shown.join(', ');
  }

  function under(key: unknown, value: unknown): string {
    if (typeof key !== 'string' || !isTelling(value) || !isSecretKey(key)) return show(value);
    secrets.addUnder(key, value);
    return spend(MASK);
  }

  function property(object: object, key: string): string {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    return descriptor?.get ? spend('(getter)') : under(key, descriptor?.value);
  }

  function* indices(length: number): Iterable<string> {
    for (let index = 0; index < length; index++) yield String(index);
  }

  function showObject(value: object): string {
    if (Array.isArray(value)) {
      const length = own(value, 'length') as number;
      // A pair such as ['Authorization', '…'].
      const name = length === 2 ? own(value, 0) : undefined;
      const items = list(indices(length), (at) =>
        name && at === '1' ? under(name, own(value, 1)) : property(value, at),
      );
      return `${length > 3 ? `(${length}) ` : ''}[${items}]`;
    }
    if (value instanceof Map) {
      const entries = Map.prototype.entries.call(value);
      return `Map {${list(entries, ([key, item]) => `${show(key)} => ${under(key, item)}`)}}`;
    }
    if (value instanceof Set) return `Set {${list(Set.prototype.values.call(value), show)}}`;
    if (value instanceof Date) return spend(Date.prototype.toJSON.call(value) ?? 'Invalid Date');
    if (value instanceof RegExp) return spend(RegExp.prototype.toString.call(value));
    if (value instanceof Error) return `${spend(className(value))}(${show(own(value, 'message') ?? '')})`;
    if (typeof Element !== 'undefined' && value instanceof Element) return spend(`<${describeElement(value)}>`);
    if (value === globalThis || value === globalThis.window) return spend('window');
    if (value === globalThis.document) return spend('document');
    if (own(value, '$$typeof')) return spend('<React element>');
    const name = className(value);
    if (ArrayBuffer.isView(value) || value instanceof Promise) return spend(name);
    const fields = list(Object.keys(value), (key) => `${spend(clip(key, MAX_PREVIEW))}: ${property(value, key)}`);
    return name && !fields ? spend(name) : `${name && `${spend(name)} `}{${fields}}`;
  }

  function show(value: unknown): string {
    if (typeof value === 'string') {
      return spend(JSON.stringify(clip(secrets.redact(value.slice(0, MAX_TEXT)), MAX_PREVIEW)));
    }
    if (typeof value === 'function') return spend('ƒ');
    if (typeof value === 'bigint') return spend(`${value}n`);
    if (typeof value !== 'object' || value === null) return spend(String(value));
    if (path.includes(value)) return spend('(cycle)');
    path.push(value);
    try {
      return showObject(value);
    } catch {
      // A revoked proxy, a trap that throws, or a proxy of a built-in.
      return spend('(unreadable)');
    } finally {
      path.pop();
    }
  }

  return clip(under(key, root), MAX_PREVIEW);
}

/** The message of anything that was thrown. */
export function previewError(error: unknown, secrets: Secrets): string {
  const message = (error as { message?: unknown } | null | undefined)?.message ?? error;
  if (typeof message !== 'string') return previewValue(error, secrets);
  return clip(secrets.redact(trimErrorMessage(message).slice(0, 2 * MAX_TEXT)), MAX_TEXT);
}
