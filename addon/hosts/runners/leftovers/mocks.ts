// A mock function that outlives a test keeps the implementation that the test gave it, and the calls that it got.
import { entryOf } from '../../../record/core/entry-of';
import { patchMethod } from '../../../record/core/patch';
import { captureStack, type Site } from '../../../record/core/site';
import { labelOf, type MockFunction } from '../../../record/libraries/mock-functions';
import type { Runner } from '../runner';
import type { Left, Leftovers, Watcher } from '../../../record/leftovers/leftovers';

type Setters = Record<'mockImplementation' | 'mockImplementationOnce', (implementation: unknown) => unknown>;

const callsOf = (mock: MockFunction | undefined): number => mock?.mock.calls.length ?? 0;

export class MockWatch implements Watcher {
  readonly onBegin?: () => void;
  private readonly watched = new WeakSet<MockFunction>();
  /** The references are weak, since a mock keeps every argument that it was called with. */
  private readonly mocks = new Set<WeakRef<MockFunction>>();
  private readonly calls = new WeakMap<MockFunction, { left?: Left; count: number }>();
  /** The latest implementation that a test has given to each mock. */
  private readonly lasting = new WeakMap<WeakRef<MockFunction>, Left>();
  /** Tells the leftovers of a mock that a test has given it another implementation. */
  private readonly onReplace = new WeakMap<MockFunction, () => void>();

  constructor(
    private readonly leftovers: Leftovers,
    private readonly runner: Runner,
    private readonly onMock?: (mock: MockFunction) => void,
  ) {
    this.onBegin = runner.onNewMock((mock) => this.watch(mock)) ?? undefined;
  }

  /** Every other method that sets a result, such as `mockResolvedValue`, calls one of these two. */
  private watch(mock: MockFunction): void {
    if (this.watched.has(mock)) return;
    this.watched.add(mock);
    this.onMock?.(mock);
    const reference = new WeakRef(mock);
    this.mocks.add(reference);
    for (const method of ['mockImplementation', 'mockImplementationOnce'] as const) {
      const note = (implementation: unknown, entryPoint: Setters[typeof method]): void => {
        const isOnce = method.endsWith('Once');
        if (!isOnce) this.leftovers.delete(this.lasting.get(reference));
        if (!this.leftovers.isInTest || this.runner.isImporting?.()) return;
        // An unformatted stack would keep the mock in memory.
        const site = { called: { stack: captureStack(entryPoint, 6).stack } };
        // Jest runs a mock's factory when the module is first required, which can be during a test.
        if (/requireMock|requireModule/.test(site.called.stack ?? '')) return;
        this.leftovers.observe(() => this.onSet(reference, implementation, site, isOnce));
      };
      patchMethod(mock as unknown as Setters, method, (original) => {
        return function set(implementation) {
          note(implementation, set);
          return original.call(this, implementation);
        };
      });
    }
  }

  onEnd(): void {
    for (const reference of this.mocks) {
      const mock = reference.deref();
      if (!mock) this.mocks.delete(reference);
      else if (callsOf(mock) > 0) this.noteCalls(reference, mock);
    }
  }

  private noteCalls(reference: WeakRef<MockFunction>, mock: MockFunction): void {
    const known = entryOf(this.calls, mock, () => ({ count: 0 }));
    const count = callsOf(mock);
    if (known.count === count) return;
    this.leftovers.delete(known.left);
    known.count = count;
    known.left = this.leftovers.add({
      work: 'calls',
      label: `${count} ${count === 1 ? 'call' : 'calls'} on ${labelOf(mock, this.runner.api)}`,
      isThere: () => callsOf(reference.deref()) >= count || ((known.count = 0), false),
      outcome({ failedSubject }) {
        const own = reference.deref();
        return own && callsOf(own) >= count && (failedSubject === own || failedSubject === own.mock.calls)
          ? 'used'
          : undefined;
      },
    });
  }

  private onSet(reference: WeakRef<MockFunction>, given: unknown, site: Site, isOnce: boolean): void {
    const { leftovers, runner } = this;
    const mock = reference.deref()!;
    if (typeof given !== 'function') return;
    this.onReplace.get(mock)?.();
    const implementation = new WeakRef(given);
    /** The mock's calls as the later test began, and when that test set its own implementation. */
    let [before, until] = [0, Infinity];
    const [calls, name] = [callsOf(mock), labelOf(mock, runner.api)];
    const isLate = leftovers.recorder.run!.play === 'running' && calls > (this.calls.get(mock)?.count ?? 0);
    const left = leftovers.add({
      cameTooLate: () => (isLate && callsOf(reference.deref()) === calls ? `the result of ${name}` : undefined),
      ...{ work: 'mock', site, isMistake: 'used' },
      label: `its ${isOnce ? 'unused one-time result' : 'implementation'} on ${name}`,
      isThere: () => {
        const own = reference.deref();
        if (!own || runner.nextImplementation(own) !== (implementation.deref() ?? null)) return false;
        [before, until] = [callsOf(own), Infinity];
        // A one-time result goes first, whatever the later test sets.
        this.onReplace.set(own, () => void (isOnce || (until = Math.min(until, callsOf(reference.deref())))));
        return true;
      },
      outcome: () => (Math.min(until, callsOf(reference.deref())) > before ? 'used' : undefined),
    });
    if (!isOnce) this.lasting.set(reference, left);
  }
}
