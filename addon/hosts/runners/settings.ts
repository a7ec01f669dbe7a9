import { readParameters, type Settings } from '../../diagnose/parameters';

const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

/** Merges the arguments of `configure` into settings, in the way that Storybook merges parameters. */
export function settingsOf(calls: readonly unknown[]): Settings {
  const merged: Record<string, unknown> = {};
  for (const [key, value] of calls.filter(isRecord).flatMap((call) => Object.entries(call))) {
    const earlier = merged[key];
    if (value !== undefined) merged[key] = isRecord(value) && isRecord(earlier) ? { ...earlier, ...value } : value;
  }
  const settings = readParameters(merged);
  const mistakes = [...calls.filter((call) => !isRecord(call)).map(readParameters), settings].flatMap(({ mistakes }) =>
    mistakes.map((text) =>
      text.replace(/^parameters\.actTimeline(\.)?/, (_, dot) => (dot ? "configure()'s " : "configure()'s argument")),
    ),
  );
  // Waiting can change a test's result, so `settle` is 0 unless the user sets it.
  return { ...settings, settle: settings.settle === merged.settle ? settings.settle : 0, mistakes };
}
