import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sample } from '../samples/search';
import { confine, foldTime, pan, wholeRange, zoom } from './axis';
import { placeCaptions } from './captions';
import { rulerLabels } from './ruler-labels';

const measure = (text) => 6 * text.length;
const STEP = { kind: 'step', type: 'user-event', name: 'userEvent.click', label: 'userEvent.click(button "Save")' };
const UPDATE = { kind: 'update', type: 'state', component: 'Form', state: 'settings' };
const mark = (event, left, right = left) => ({ event, left, right, first: 0, next: 1 });
const texts = (marks, width) => placeCaptions(marks, width, measure).map(({ text }) => text);

function expectApart(labels, width) {
  const sorted = labels.toSorted((a, b) => a.left - b.left);
  sorted.forEach(({ left }, place) =>
    expect(left + 1e-6).toBeGreaterThanOrEqual(place ? sorted[place - 1].left + sorted[place - 1].width : 0),
  );
  for (const label of labels) expect(label.left + label.width).toBeLessThanOrEqual(width + 1e-6);
}

it('gives a mark a shorter wording, or its other side, and never a cut one', () => {
  expect(texts([mark(STEP, 0, 10)], 400)).toEqual([STEP.label]);
  expect(texts([mark(STEP, 0, 10)], 120)).toEqual(['userEvent.click']);
  expect(texts([mark(STEP, 0, 10)], 60)).toEqual(['click']);
  expect(texts([mark(STEP, 0, 10)], 30)).toEqual([]);
  expect(placeCaptions([mark(UPDATE, 190)], 200, measure)).toMatchObject([{ text: 'settings', left: 131 }]);
});

it('lets no caption overlap another, an update or an edge', () => {
  const marks = fc.array(fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 200 }), fc.nat(150)), { maxLength: 12 });
  const holds = (list) => {
    let at = -40;
    const drawn = list.map(([isStep, gap, length]) =>
      isStep ? mark(STEP, (at += gap), at + length) : mark(UPDATE, (at += gap)),
    );
    const captions = placeCaptions(drawn, 700, measure);
    expectApart(captions, 700);
    for (const { left: x } of drawn.filter(({ event }) => event === UPDATE))
      expect(captions.filter(({ left, width }) => left < x + 6 && left + width > x - 6)).toEqual([]);
  };
  fc.assert(fc.property(marks, holds), { seed: 1, numRuns: 300 });
});

it('keeps the labels of the ruler apart and whole', () => {
  const holds = (moments, factor, share, width) => {
    const axis = foldTime(sample(moments.map((at, id) => ({ id, kind: 'commit', at }))));
    const range = confine(axis, pan(zoom(wholeRange(axis), factor), share)) ?? wholeRange(axis);
    expectApart(rulerLabels(axis, range, width, { at: moments[0], text: 'play ended' }), width);
  };
  const moments = fc.array(fc.nat(5000), { minLength: 1, maxLength: 20 });
  fc.assert(
    fc.property(
      moments,
      fc.integer({ min: 1, max: 20 }),
      fc.integer({ min: -3, max: 3 }),
      fc.integer({ min: 100, max: 900 }),
      holds,
    ),
    { seed: 1 },
  );
});

it('gives times on the ruler of a run that is mostly folded gaps', () => {
  for (const gaps of [1, 3, 12, 40]) {
    const moments = Array.from({ length: gaps + 1 }, (_, place) => [place * 1000, place * 1000 + 3]).flat();
    const axis = foldTime(sample(moments.map((at, id) => ({ id, kind: 'commit', at }))));
    const times = rulerLabels(axis, wholeRange(axis), 300).filter(
      ({ type, text }) => type !== 'fold' && / s$/.test(text),
    );
    expect(times.length, `${gaps} gaps`).toBeGreaterThanOrEqual(Math.min(gaps, 3));
  }
});

it('gives the end its time where its label has taken the room after a fold', () => {
  const axis = foldTime(sample([0, 1500, 1550, 1700, 2000].map((at, id) => ({ id, kind: 'commit', at }))));
  for (let width = 300; width < 320; width++) {
    const labels = rulerLabels(axis, wholeRange(axis), width, { at: 1550, text: 'play ended' });
    expect(labels.map(({ text }) => text)).toContain('1.55 s');
  }
});
