import type { Source, TraceEvent } from '../../trace/events';
import { isToolingPackage } from '../../trace/tooling';
import { isInExecutor } from '../core/callers';
import { entryOf } from '../core/entry-of';
import type { Recorder } from '../core/recorder';
import type { Site, Stack } from '../core/site';
import { callerFrames, framesOf, isAwaiting, writtenFrames, type Frame } from './frames';
import type { StepCode } from './line-check';
import { findOwnCaller } from './own-caller';
import { OWN_PACKAGE, sourceOf, type Place, type Sources } from './sources';
import { calleeName, componentName, stateName } from './state-name';

/** The fields that an event gets from its stacks. */
export interface Location {
  source?: Source;
  calledFrom?: Source;
  via?: Source[];
  ownCaller?: Source;
  package?: string;
  promise?: true;
  /** The setter itself was passed as a callback, as in `.then(setUser)`, so `source` is the line that declares it. */
  isCallback?: boolean;
  state?: string;
  callee?: string;
  /** The name of a component that React knows as anonymous. */
  component?: string;
  /** The text of the file that the component is likeliest to be in. */
  componentFile?: Place['lines'];
  /** Set for a step whose line contains the call itself, and not an outer `await`. */
  code?: StepCode;
}

/** A compiler maps its wrapper to the start or the end of the function. A map without columns cannot show this. */
function isNoCall({ lines, line, column }: Place): boolean {
  const text = lines()[line - 1];
  return (
    text !== undefined && (column > 0 || /^\S/.test(text)) && !/^(?!async\b|function\b)[\w$]/.test(text.slice(column))
  );
}

const ELEMENT_METHOD = /^HTML\w*Element\./;

/** We limit the cache, because each entry holds a few kilobytes of stack. */
const MAX_KNOWN = 2_000;

/**
 * Turns stacks into source lines, package names and state names. All runs in a page or a test file share one locator,
 * because their stacks are mostly the same.
 */
export class Locator {
  private readonly recorderUrl: string | undefined;
  /** Nested by declaration, call and the rest. A single key built from long stacks would be hashed for every event. */
  private readonly known = new Map<Stack | undefined, Map<string | undefined, Map<string, Promise<Location>>>>();
  private found = 0;
  private readonly callsApplication = this.askedOnce('callsApplication');
  private readonly runsStory = this.askedOnce('runsStory');

  constructor(
    private readonly recorder: Recorder,
    readonly sources: Sources,
  ) {
    this.recorderUrl = framesOf(recorder.ownStack)[0]?.url;
  }

  /** Events with the same stacks get the same promise. */
  locate(event: TraceEvent, site: Site): Promise<Location> {
    const ofDeclaration = entryOf(this.known, site.declared ?? site.constructed, () => new Map());
    const ofCall = entryOf(ofDeclaration, site.called?.stack, () => new Map());
    const kind = event.kind === 'task' ? `${event.type} ${event.error === undefined}` : event.kind;
    const rest = site.begun ? `${kind}${site.begun.stack}` : kind;
    return entryOf(ofCall, rest, () => {
      if (++this.found % MAX_KNOWN === 0) this.known.clear();
      return this.find(event, site).catch(() => ({}));
    });
  }

  private find(event: TraceEvent, site: Site): Promise<Location> {
    const { called, declared, begun } = site;
    if (event.kind === 'update') return this.ofUpdate(site);
    if (event.kind === 'dropped') return this.ofState(called, declared);
    if (event.kind === 'effect' || event.kind === 'mount')
      return this.inProject(this.callers(declared)).then((at) => ({ source: sourceOf(at) }));
    if (event.kind === 'step' || event.kind === 'act') return this.ofTestCall(called);
    if (event.kind === 'leak' && (event.work === 'act' || event.work === 'step')) return this.ofTestCall(called);
    const frames = this.callers(called);
    if (event.kind === 'input') return this.ofInput(frames);
    const promise = (event.kind === 'timer' && called && isInExecutor(called)) || undefined;
    if (event.kind === 'task' && event.type === 'promise' && !event.error) return this.ofPromise(frames);
    // The mock's own frames do not show which package the work belongs to.
    if (event.kind === 'task' && event.type === 'mock')
      return Promise.all([this.ofWork(frames, undefined), this.inProject(frames)]).then(([location, place]) => ({
        ...{ ...location, package: undefined },
        callee: place && calleeName(place.lines(), place.line, place.column),
      }));
    return this.ofWork([...frames, ...this.callers(begun)], promise);
  }

  /** The frame's line, if it is in the project. A frame of a wrapper that the compiler generated counts too. */
  lineInProject(frame: Frame): Promise<Place | undefined> {
    return this.inProject([{ ...frame, mayWrap: false }]);
  }

  /** Caches the libraries' answers about a frame, since the same few frames make up all stacks. */
  private askedOnce(question: 'callsApplication' | 'runsStory'): (frame: Frame) => boolean {
    const answers = new WeakMap<Frame, boolean>();
    return (frame) => {
      if (!answers.has(frame)) answers.set(frame, this.recorder.askLibraries((one) => one[question]?.(frame)) ?? false);
      return answers.get(frame)!;
    };
  }

  private callers(stack: Stack | undefined): Frame[] {
    return callerFrames(this.storyFrames(stack), this.recorderUrl, this.callsApplication);
  }

  /** Drops the host's frames, so that we do not have to fetch its large script. */
  private storyFrames(stack: Stack | undefined): Frame[] {
    const frames = writtenFrames(stack?.stack ?? '');
    const end = frames.findIndex(this.runsStory);
    if (end < 0) return frames;
    // The host passes its own callback to that function, so we drop that frame too.
    const isCallback = frames[end - 1]?.url === frames[end]!.url && /^(?:async)?$/.test(frames[end - 1]!.name);
    return frames.slice(0, end - Number(isCallback));
  }

  private async inProject(frames: Frame[]): Promise<Place | undefined> {
    for (const frame of frames) {
      const isLibrary = frame.url === this.recorderUrl || this.sources.isLibrary(frame.url);
      if (isLibrary === true || (await isLibrary)) continue;
      const place = await this.sources.placeOf(frame);
      if (place && !place.package && !(frame.mayWrap && isNoCall(place))) return place;
    }
    return undefined;
  }

  private async packageAt(frame: Frame | undefined): Promise<string | undefined> {
    const name = frame && (await this.sources.packageAt(frame));
    // React only sets an element's `src` or calls a setter on behalf of other code.
    return name === OWN_PACKAGE || name === 'react-dom' || name === 'react-test-renderer' ? undefined : name;
  }

  /** The project's line that dispatched an event, directly or through a library other than a testing tool. */
  private async ofInput(frames: Frame[]): Promise<Location> {
    for (const frame of frames.filter((one) => !isAwaiting(one))) {
      const place = await this.inProject([frame]);
      if (place) return { source: sourceOf(place) };
      // user-event and Storybook also put their own `focus` and `blur` on elements, which the project then calls.
      if (!ELEMENT_METHOD.test(frame.name) && isToolingPackage(await this.sources.packageAt(frame))) break;
    }
    return {};
  }

  private async ofTestCall(called: Stack | undefined): Promise<Location> {
    const frames = this.storyFrames(called);
    const places = (await Promise.all(frames.map((frame) => this.inProject([frame])))).filter(
      (one) => one !== undefined,
    );
    const [inner, outer] = [places[0], places.at(-1)];
    const isOnLine = (a: Place, b: Place | undefined): boolean => a.file === b?.file && a.line === b.line;
    const between = places.filter((one, at) => ![inner, outer, places[at - 1]].some((other) => isOnLine(one, other)));
    const via = between.length > 0 ? between.map((place) => sourceOf(place)!).reverse() : undefined;
    const running = frames.filter((frame) => frame.url !== this.recorderUrl && !isAwaiting(frame));
    const [calling, direct] = await Promise.all([this.inProject(running), this.inProject(running.slice(0, 1))]);
    const code = calling && { lines: calling.lines, isDirect: direct !== undefined };
    return {
      source: sourceOf(inner),
      calledFrom: outer && !isOnLine(outer, inner) ? sourceOf(outer) : undefined,
      via,
      code,
    };
  }

  private async ofWork(frames: Frame[], promise: true | undefined): Promise<Location> {
    const [inner, outer] = await Promise.all([this.inProject(frames), this.inProject(frames.toReversed())]);
    const isElsewhere = outer?.file !== inner?.file || outer?.line !== inner?.line;
    return {
      source: sourceOf(inner),
      calledFrom: isElsewhere ? sourceOf(outer) : undefined,
      package: await this.packageAt(frames[0]),
      promise,
      componentFile: outer?.lines,
    };
  }

  /** A compiled async function constructs a promise too, so we check that the line holds that call. */
  private async ofPromise(frames: Frame[]): Promise<Location> {
    const place = await this.inProject(frames.filter(({ url }) => !url.startsWith('node:')).slice(0, 1));
    return place?.lines()[place.line - 1]?.includes('Promise') ? { source: sourceOf(place) } : {};
  }

  private async ofUpdate({ called, declared, constructed }: Site): Promise<Location> {
    const location = await this.ofState(called, declared);
    const inProject = (frame: Frame): Promise<Place | undefined> => this.inProject([frame]);
    const caller = await findOwnCaller(this.callers(called), this.callers(declared ?? constructed), inProject);
    return { ...location, ownCaller: sourceOf(caller) };
  }

  /** Whether the project called React's hook directly. A library's hook does not expose its setter. */
  private async isOwnHook(declarers: Frame[]): Promise<boolean> {
    for (const frame of declarers) {
      if (await this.inProject([frame])) return true;
      if ((await this.sources.packageAt(frame)) !== 'react') break;
    }
    return false;
  }

  private async ofState(called: Stack | undefined, declared: Stack | undefined): Promise<Location> {
    // For `.then(setUser)`, whoever awaits the result did not set the state.
    const callers = this.callers(called).filter((frame) => !isAwaiting(frame));
    const declarers = this.callers(declared);
    const [setAt, declaredAt] = await Promise.all([this.inProject(callers), this.inProject(declarers)]);
    const source = sourceOf(setAt ?? declaredAt);
    if (!declaredAt) {
      // The outermost caller of a hook is its component. A class calls `setState` itself.
      const name = await this.packageAt(declared ? declarers.at(-1) : callers[0]);
      const outer = await this.inProject(setAt ? callers.toReversed() : this.callers(called).filter(isAwaiting));
      const isElsewhere = !setAt || (!name && (outer?.file !== setAt.file || outer.line !== setAt.line));
      const calledFrom = isElsewhere ? sourceOf(outer) : undefined;
      return { source, calledFrom, package: name, componentFile: setAt?.lines };
    }
    const body = await this.inProject(declarers.toReversed());
    const outermost = await this.inProject(callers.toReversed());
    return {
      source,
      calledFrom:
        outermost?.file !== source?.file || outermost?.line !== source?.line ? sourceOf(outermost) : undefined,
      isCallback: called && !setAt && (await this.isOwnHook(declarers)),
      state: stateName(declaredAt.lines(), declaredAt.line, declaredAt.column),
      component: body && componentName(body.lines(), body.line),
      componentFile: body?.lines,
    };
  }
}
