/** What these tests use of `jest` and `vi`, which is the same in both. */
interface Mocks {
  fn<Implementation>(implementation?: Implementation): Implementation;
  useFakeTimers(): void;
  useRealTimers(): void;
  advanceTimersByTime(ms: number): void;
}

/** `jest` or `vi`. In your own tests, write the one that you have. */
export const mocks = Reflect.get(globalThis, 'runnerApi') as Mocks;
