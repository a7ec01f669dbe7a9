import React from 'react';
import type {} from 'storybook/internal/csf';
import type { ActTimelineParameters } from './diagnose/parameters';
import { Lifecycle, type FullContext } from './hosts/storybook/preview/lifecycle';
import { isPortable } from './hosts/storybook/preview/portable';
import { LONE_ANNOTATIONS, logHalfLoaded, NO_RECORDER } from './hosts/storybook/shared/half-loaded';
import { runStep as recordStep } from './record/core/steps';

declare module 'storybook/internal/csf' {
  interface Parameters {
    actTimeline?: ActTimelineParameters;
  }
}

// Portable stories under jsdom have no preview head, and so no recorder. They run as they would without the addon.
const recorder = globalThis.__ACT_TIMELINE_RECORDER__;
recorder?.react?.connect(React);
// A hot reload of the preview's config evaluates this module again, while a story may be running.
const lifecycle = recorder && ((globalThis.__ACT_TIMELINE__ ??= new Lifecycle(recorder)) as Lifecycle);

export const initialGlobals = { actTimelineNetwork: 'normal' };

function load(context: object): void {
  if (lifecycle) return lifecycle.load(context as FullContext);
  if (isPortable(context as FullContext) || LONE_ANNOTATIONS in globalThis) return;
  Reflect.set(globalThis, LONE_ANNOTATIONS, true);
  logHalfLoaded(NO_RECORDER);
}

// The mark tells the Vitest set-up that a project has these annotations.
export const loaders: (typeof load)[] = [Object.assign(load, { actTimeline: true })];

export const beforeEach = (context: object): (() => Promise<void>) | undefined =>
  lifecycle?.beforeEach(context as FullContext);

export const afterEach = (context: object): void => lifecycle?.afterEach(context as FullContext);

/** Storybook 8's name for `afterEach`. */
export const experimental_afterEach = afterEach;

export function runStep<Context>(
  label: string,
  play: (context: Context) => Promise<void> | void,
  context: Context,
): Promise<void> | void {
  if (!recorder) return play(context);
  return recordStep(
    recorder,
    (run) => ({ type: 'group', name: 'step', label: `step(${run.preview(label)})` }),
    () => play(context),
  );
}
