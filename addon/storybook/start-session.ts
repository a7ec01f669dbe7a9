import { diagnose } from '../diagnose/diagnose';
import type { Settings } from '../diagnose/parameters';
import type { FullRecorder } from '../record/install';
import { Exporter } from '../record/locate/exporter';
import { Locator } from '../record/locate/locator';
import type { ProjectLayout } from '../record/locate/project-path';
import { SourceMaps } from '../record/locate/source-maps';
import type { Phases } from '../record/phases';
import type { Recording } from '../record/recording';
import type { Lineage } from '../record/scope';
import type { Trace } from '../trace/trace';
import { FEATURES } from './features';
import { feedPanel } from './live-feed';
import type { ResultOptions } from './page-api';
import type { Channel, Session, StoryContext } from './session';

/** A session, as the lifecycle drives it. */
export interface DrivenSession extends Session {
  readonly run: Recording;
  readonly phases: Phases;
  readonly settings: Settings;
  readonly lineage: Lineage;
  /** What the features want waited for. Absent when that is nothing, so that no tick is added. */
  waitBefore(phase: 'render' | 'play'): Promise<unknown> | undefined;
  result(options?: ResultOptions): Promise<Trace>;
}

declare global {
  var __ACT_TIMELINE_LAYOUT__: ProjectLayout | undefined;
}

export const currentChannel = (): Channel | undefined => Reflect.get(globalThis, '__STORYBOOK_ADDONS_CHANNEL__');

function hasPanel(): boolean {
  try {
    return window.parent !== window && '__STORYBOOK_ADDONS_MANAGER' in window.parent;
  } catch {
    // Another Storybook shows this one through composition.
    return true;
  }
}

let maps: SourceMaps | undefined;

/** `shown` is given when the story's tree is already mounted, as after a change of args. */
export function startSession(
  recorder: FullRecorder,
  context: StoryContext,
  settings: Settings,
  shown?: Lineage,
): DrivenSession {
  const lineage = shown ?? { story: { id: context.id, title: context.title, name: context.name } };
  const phases = recorder.begin(lineage, context.canvasElement, shown !== undefined);
  const { run } = phases;
  maps ??= new SourceMaps(recorder.natives, globalThis.__ACT_TIMELINE_LAYOUT__ ?? { addon: '' });
  const exporter = new Exporter(run, new Locator(maps, recorder.ownStack));
  const extensions: Parameters<Session['extend']>[0][] = [];
  const waits: Record<'render' | 'play', (() => Promise<void> | undefined)[]> = { render: [], play: [] };

  /** A fault of the addon's own is put on the trace, so that the run is not called clean. */
  function guarded(part: string, trace: Trace, work: () => Trace): Trace {
    try {
      return work();
    } catch (error) {
      run.reportFault(part, error);
      return { ...trace, unobserved: [...run.unobserved], policy: trace.policy ?? { test: settings.test } };
    }
  }

  const traceSoFar = (run.traceSoFar = () => recorder.asTooling(() => exporter.trace()));
  const diagnosed = (trace: Trace): Trace => guarded('rules', trace, () => diagnose(trace, settings));
  const extended = (trace: Trace, options?: ResultOptions): Trace =>
    extensions.reduce(
      (sofar, fields) => guarded('feature', sofar, () => ({ ...sofar, ...fields(sofar, options) })),
      trace,
    );
  const closed = new Promise<Trace>((resolve) => run.on('close', () => resolve(traceSoFar()))).then(diagnosed);

  const session: DrivenSession = {
    recorder,
    run,
    context,
    channel: currentChannel(),
    headless: !hasPanel(),
    phases,
    settings,
    lineage,
    extend: (fields) => void extensions.push(fields),
    before: (phase, wait) => void waits[phase].push(wait),
    waitBefore(phase) {
      const promises = waits[phase]
        .splice(0)
        .map((wait) => wait())
        .filter(Boolean);
      return promises.length ? Promise.all(promises) : undefined;
    },
    async result(options = {}) {
      return extended(options.now && !run.closed ? diagnosed(await traceSoFar()) : await closed, options);
    },
  };

  if (!session.headless)
    feedPanel(
      session,
      exporter,
      closed.then((trace) => extended(trace)),
    );
  for (const feature of FEATURES) {
    try {
      recorder.asTooling(() => feature(session));
    } catch (error) {
      run.reportFault(`${feature.name} feature`, error);
    }
  }
  return session;
}
