// While failures are tried, each implementation of a mock function passes its promises to the run.
import { interceptCalls } from '../core/calls';
import { patchMethod } from '../core/patch';
import type { Recorder } from '../core/recorder';
import type { Callee, Spy } from '../core/request';
import { isMockFunction, labelOf, type MockFunction } from './mock-functions';

type Callable = (...args: unknown[]) => unknown;
type Settable = Record<'mockImplementation' | 'mockImplementationOnce', (given: unknown) => unknown> & {
  getMockImplementation(): unknown;
};

export class InterceptedMocks {
  private readonly mocks = new Set<MockFunction>();
  private readonly fromHooks = new WeakSet<MockFunction>();
  /** The objects that mocks of the browser have resolved to. */
  private readonly ofBrowser = new WeakSet<object>();
  private readonly wrappers = new WeakSet<object>();

  /** `api` is `jest`, `vi` or `storybook`. */
  constructor(
    private readonly recorder: Recorder,
    private readonly api: string,
  ) {}

  /** Every other method that sets a result, such as `mockResolvedValue`, calls one of these two. */
  add(mock: MockFunction): void {
    if (this.mocks.has(mock)) return this.renewOne(mock);
    this.mocks.add(mock);
    const wrap = (given: unknown): unknown => this.wrap(mock, given);
    for (const method of ['mockImplementation', 'mockImplementationOnce'] as const)
      patchMethod(mock as unknown as Settable, method, (original) => {
        return function (given) {
          return original.call(this, wrap(given));
        };
      });
    this.renewOne(mock);
  }

  /** Vitest gives a mock its first implementation back when it is reset. */
  renew(): void {
    for (const mock of this.mocks) this.renewOne(mock);
  }

  readonly spies = (): Spy[] =>
    [...this.mocks].map((mock) => ({
      owner: mock,
      label: labelOf(mock, this.api),
      calls: mock.mock.calls as unknown[][],
    }));

  /**
   * A mock of a hook may return `{ save, isSaving: false }`. The real hook would change that flag, so a trial of `save`
   * says nothing about the application.
   */
  private noteHookResult(result: unknown): void {
    const values = Object.values(Object.getOwnPropertyDescriptors(Object(result))).map(({ value }) => value as unknown);
    if (!this.recorder.react?.fiberAtWork() || values.every((value) => typeof value === 'function')) return;
    for (const mock of values.filter(isMockFunction)) this.fromHooks.add(mock);
  }

  /** A test has to mock the clipboard or the cache because jsdom lacks them. They do not fail as a server does. */
  private isOfBrowser(receiver: unknown, result: Promise<unknown>): boolean {
    const { navigator, caches } = globalThis;
    const parts = Object.values(Object.getOwnPropertyDescriptors(navigator ?? {})).map(({ value }) => value as unknown);
    const isOwn =
      Object(receiver) === receiver &&
      ([navigator, caches, ...parts].includes(receiver) || this.ofBrowser.has(receiver as object));
    if (isOwn)
      void this.recorder.asTooling(() =>
        result.then(
          (value) => this.ofBrowser.add(Object(value)),
          () => {},
        ),
      );
    return isOwn;
  }

  private renewOne(mock: MockFunction): void {
    const settable = mock as unknown as Settable;
    const current = settable.getMockImplementation();
    if (typeof current === 'function' && !this.wrappers.has(current)) settable.mockImplementation(current);
  }

  private wrap(mock: MockFunction, given: unknown): unknown {
    if (typeof given !== 'function' || this.wrappers.has(given)) return given;
    const describe = (receiver: unknown, result: Promise<unknown>): Callee | undefined =>
      this.fromHooks.has(mock) || this.isOfBrowser(receiver, result)
        ? undefined
        : { owner: mock, label: labelOf(mock, this.api) };
    const wrapper = interceptCalls(this.recorder, given as Callable, describe, (result) => this.noteHookResult(result));
    this.wrappers.add(wrapper);
    return wrapper;
  }
}
