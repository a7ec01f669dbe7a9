import { diagnose } from '../diagnose/diagnose';
import { importsIn } from '../diagnose/advice/imports';
import type { Settings } from '../diagnose/parameters';
import type { Mount } from '../record/core/context';
import type { Recorder } from '../record/core/recorder';
import type { Recording } from '../record/core/recording';
import { redactCode } from '../record/secrets/secrets';
import { Exporter } from '../record/locate/exporter';
import type { Locator } from '../record/locate/locator';
import type { Sources } from '../record/locate/sources';
import type { Capture } from '../record/snapshots/capture';
import { excerptsOf, filesOf, numberLines, type Lines } from '../trace/code';
import { placesOfSecrets } from '../trace/secret-places';
import type { Trace } from '../trace/trace';
import { Phases } from './phases';

export interface ResultOptions {
  /** `problems`, the default, keeps snapshots only for a story that failed or has findings. */
  snapshots?: 'problems' | 'all' | 'none';
  /** Returns the trace so far without waiting for the settle window, such as for a play function that hangs. */
  now?: boolean;
}

/** The options that a host provides for one run. */
export interface SessionOptions {
  recorder: Recorder;
  locator: Locator;
  settings: Settings;
  mount: Mount;
  /** The element that the story renders into. */
  canvas: Element;
  /** The story's tree is on screen already, as after Fast Refresh. */
  isMounted?: boolean;
  /** The test's file, for advice on a test that has no step to point at. */
  file?: string;
  testModule?: Trace['testModule'];
  runner?: Trace['runner'];
}

type Extension = (trace: Trace, options: ResultOptions) => Partial<Trace>;
type Wait = () => Promise<void> | undefined;

/** One run, from its start to a trace with findings. The host calls `phases` as each phase begins. */
export class Session {
  readonly recorder: Recorder;
  readonly run: Recording;
  /** A test can change the settings while it runs. */
  settings: Settings;
  readonly phases: Phases;
  readonly exporter: Exporter;
  readonly sources: Sources;
  /** Set if the host keeps snapshots. */
  screens?: Capture;
  private readonly testModule: Trace['testModule'];
  private readonly closed: Promise<Trace>;
  private readonly extensions: Extension[] = [];
  private readonly waits: Record<'render' | 'play', Wait[]> = { render: [], play: [] };

  constructor({
    recorder,
    locator,
    settings,
    mount,
    canvas,
    isMounted = false,
    file,
    testModule,
    runner,
  }: SessionOptions) {
    this.recorder = recorder;
    this.sources = locator.sources;
    this.settings = settings;
    const run = (this.run = recorder.begin(mount, canvas));
    run.testFile = file;
    run.runner = runner;
    this.testModule = testModule;
    this.phases = new Phases(recorder, run, isMounted, settings.settle);
    this.exporter = new Exporter(run, locator);
    run.traceSoFar = () => recorder.asTooling(() => this.exporter.trace());
    this.closed = new Promise((resolve) => run.on('close', () => resolve(this.diagnosed())));
  }

  /** Starts a feature, which must clean up on the run's `end`. If it throws, we report that and the story continues. */
  use(name: string, start: () => void): void {
    try {
      this.recorder.asTooling(start);
    } catch (error) {
      this.run.reportFault(`${name} feature`, error);
    }
  }

  /** Adds fields to the finished trace, which has its findings by then. */
  extend(fields: Extension): void {
    this.extensions.push(fields);
  }

  /** Makes the story's render or play function wait for `wait`. Call this when the feature starts. */
  before(phase: 'render' | 'play', wait: Wait): void {
    this.waits[phase].push(wait);
  }

  /** Returns a promise for the features' waits, or undefined if there are none, so that no tick is added. */
  waitBefore(phase: 'render' | 'play'): Promise<unknown> | undefined {
    const promises = this.waits[phase].splice(0).flatMap((wait) => wait() ?? []);
    return promises.length ? Promise.all(promises) : undefined;
  }

  /** The trace with its findings, once the settle window has closed. */
  async result(options: ResultOptions = {}): Promise<Trace> {
    const trace = await (options.now && !this.run.closed ? this.diagnosed() : this.closed);
    return this.extensions.reduce(
      (sofar, fields) => this.guarded('feature', sofar, () => ({ ...sofar, ...fields(sofar, options) })),
      trace,
    );
  }

  private async diagnosed(): Promise<Trace> {
    const trace = await this.run.traceSoFar!();
    const diagnosed = this.guarded('rules', trace, () =>
      diagnose(this.withImports(this.withSecretPlaces(trace)), this.settings, this.run.testFile),
    );
    if (!this.settings.source) return diagnosed;
    const linesOf = (file: string): Lines | undefined => {
      const text = this.sources.textOf(file);
      return text ? numberLines(this.run.redact(text).replace(/.+/g, redactCode)) : undefined;
    };
    return this.guarded('source excerpts', diagnosed, () => ({
      ...diagnosed,
      sources: excerptsOf(diagnosed, linesOf),
    }));
  }

  private withSecretPlaces(trace: Trace): Trace {
    const { values } = this.run.secrets;
    const files = values.length > 0 ? [...filesOf(trace)] : [];
    const secretPlaces = files.flatMap((file) => placesOfSecrets(file, this.sources.textOf(file) ?? '', values));
    return secretPlaces.length > 0 ? { ...trace, secretPlaces } : trace;
  }

  private withImports(trace: Trace): Trace {
    const stepFiles = trace.events.flatMap((event) => (event.kind === 'step' && event.source?.file) || []);
    const imports = [...new Set([this.run.testFile ?? [], stepFiles].flat())]
      .map((file) => [file, importsIn(this.sources.textOf(file) ?? '')] as const)
      .filter(([, names]) => Object.keys(names).length > 0);
    const { testModule } = this;
    return {
      ...trace,
      ...(testModule && { testModule }),
      ...(imports.length > 0 && { imports: Object.fromEntries(imports) }),
    };
  }

  /** Reports a bug in the addon on the trace, so that the run is not shown as clean. */
  private guarded(part: string, trace: Trace, work: () => Trace): Trace {
    try {
      return work();
    } catch (error) {
      this.run.reportFault(part, error);
      return { ...trace, unobserved: [...this.run.unobserved], policy: trace.policy ?? { test: this.settings.test } };
    }
  }
}
