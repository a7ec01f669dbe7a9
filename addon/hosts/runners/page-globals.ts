// The build makes the host's bundle read these exports instead of the globals, which tests stub, spy on and delete.
// Jest's jsdom environment has no `TextDecoder` at all.
export { TextDecoder } from 'node:util';
export let window = globalThis.window;
export let document = globalThis.document;
export let { Element, Event, EventTarget, HTMLElement, HTMLInputElement, HTMLTextAreaElement } = globalThis;
export let { Node, NodeFilter, ShadowRoot, URL } = globalThis;
// In Jest's sandbox, each read of a global is a call into Node.
export const { Array, Boolean, Error, JSON, Map, Math, Number, Object, Promise, Proxy, Reflect } = globalThis;
export const { Set, String, Symbol, WeakMap, WeakRef, WeakSet } = globalThis;

/** Reads the globals again, for a worker that has been given a new document. */
export function readPageGlobals(): void {
  ({ window, document, Element, Event, EventTarget, HTMLElement, HTMLInputElement, HTMLTextAreaElement } = globalThis);
  ({ Node, NodeFilter, ShadowRoot, URL } = globalThis);
}
