import fc from 'fast-check';
import { captureNatives } from '../../addon/record/core/natives';
import { SnapshotBuffer } from '../../addon/record/snapshots/buffer';
import { repack } from '../../addon/record/snapshots/pack';
import { SecretFields } from '../../addon/record/secrets/secret-fields';
import { Serializer, type Captured } from '../../addon/record/snapshots/serializer';
import { rebuildSnapshot } from '../../addon/ui/rebuild-snapshot';

type Edit = (one: HTMLElement, other: HTMLElement, text: string, serializer: Serializer) => unknown;

const holds = (outer: Node, inner: Node | null): boolean =>
  inner !== null && (inner === outer || holds(outer, inner instanceof ShadowRoot ? inner.host : inner.parentNode));

const EDITS: Record<string, Edit> = {
  show: (one) => document.body.append(one),
  move: (one, other) => holds(other, one) || (one.shadowRoot ?? one).prepend(other),
  remove: (one) => one.remove(),
  attribute: (one, _, text) => one.setAttribute('title', text),
  addText: (one, _, text) => one.append(text),
  changeText: (one, _, text) => one.lastChild instanceof Text && (one.lastChild.data = text),
  shadow: (one) => one.shadowRoot ?? one.attachShadow({ mode: 'open' }),
  addField: (one) => one.append(document.createElement('input')),
  type: (one, _, text) => one.querySelectorAll('input').forEach((field) => (field.value = text)),
  rest: (_one, _other, _text, serializer) => serializer.rest(Infinity),
  // Lets the observer's callback run, after which it no longer hears of removed nodes.
  pause: () => Promise.resolve(),
};

function print(node: Node): unknown {
  if (node.nodeType === Node.TEXT_NODE) return node.textContent;
  const { localName, title, value, shadowRoot, childNodes } = node as HTMLInputElement;
  return [localName, title, value, shadowRoot && [...shadowRoot.childNodes].map(print), [...childNodes].map(print)];
}

const printBody = ({ body }: Document) => JSON.stringify([...body.childNodes].map(print));

/** Edits this page at random, and throws if a snapshot, once rebuilt, differs from what the page was then. */
export async function checkRandomEdits(): Promise<number> {
  const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(4), fc.nat(4), fc.constantFrom('a', 'b', 'c'));
  let checked = 0;
  const property = fc.asyncProperty(fc.array(fc.array(edit), { minLength: 8 }), async (commits) => {
    document.body.replaceChildren('start');
    const pool = Array.from({ length: 5 }, () => document.createElement('div'));
    const [serializer, buffer, pages] = [
      new Serializer(captureNatives(), fetch, new SecretFields()),
      new SnapshotBuffer<Captured>(),
      [] as string[],
    ];
    for (const [commit, edits] of commits.entries()) {
      for (const [name, one, other, text] of edits) {
        const result = EDITS[name]!(pool[one]!, pool[other]!, text, serializer);
        if (result instanceof Promise) await result;
      }
      buffer.add({ commit, at: commit, screen: serializer.take(), weight: 1 });
      pages.push(printBody(document));
    }
    serializer.stop();

    const { snapshots } = repack(buffer, { redact: (text) => text });
    for (const [commit, expected] of pages.entries()) {
      const page = document.implementation.createHTMLDocument();
      rebuildSnapshot(
        page,
        snapshots,
        snapshots.frames.findLastIndex((frame) => frame.commit <= commit),
        false,
      );
      if (printBody(page) !== expected) return false;
      checked++;
    }
    return true;
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
  return checked;
}
