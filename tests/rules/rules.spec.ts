import { expect, test, type Page } from '@playwright/test';
import { formatFinding } from '../../addon/diagnose/format';
import { judge } from '../../addon/diagnose/gate';
import type { Trace } from '../../addon/trace/trace';
import { openPreview, storyIds, traceOf, urls } from '../harness';

/** An update in a library that is an error, and has the story's own line. */
const OWN_FOCUS =
  /^(late|unguarded)-update (?!.*warning).* in (@mui\/|react-transition-group).*\n {2}cause .*focus\.stories\.tsx:\d+\n/;

/** For each story, one pattern for each finding that it must have, as printed. */
const FINDINGS: Record<string, RegExp[]> = {
  'updates--ends-on-loading': [
    /^late-update {2}Profile set `user` [\d,]+ ms after the play function returned\. \(2 times\)\n {2}cause {2}mount → GET \/api\/users\/1 \(200, [\d,]+ ms\) → tests\/rules\/parts\.tsx:\d+\n {2}fix {4}await canvas\.findByText\('Ada Park'\) before the play function ends \(after tests\/rules\/updates\.stories\.tsx:\d+\)$/,
  ],
  'updates--three-copies-end-on-loading': [/^late-update .*\(6 times\)/],
  'updates--strict-ends-on-loading': [/^late-update {2}Profile set `user`/],
  'updates--portal-ends-on-loading': [/^late-update .*await within\(document\.body\)\.findByText\('Ada Park'\)/s],
  'updates--store-outside-act': [/^unguarded-update {2}StoreValue .*called from the play function.*inside await act/s],
  'updates--raw-click': [/^unguarded-update {2}Counter set `count` .*event \(click\) that did not pass through/],
  'updates--sleeps': [
    /^unguarded-update {2}Delayed set `ready`.*findByText\('Ready'\)/s,
    /^fixed-sleep .* 80 ms.*findByText\('Ready'\)/s,
  ],
  'updates--debounce-not-awaited': [
    /^late-update {2}Debounced set `query`.*300 ms timer.*findByText\('Results for jam'\)/s,
  ],
  'play--wait-not-awaited': [/^missing-await {2}findByText\("Ada Park".* was still running.*play\.stories\.tsx:\d+/s],
  'play--click-not-awaited': [/^missing-await {2}userEvent\.click/],
  'play--step-not-awaited': [/^missing-await .*fix {4}await step\(…\), .*play\.stories\.tsx:17/s],
  'play--promise-as-value': [/^missing-await {2}toBeTruthy was given the promise of findByText/],
  'play--act-not-awaited': [/^act-misuse {2}An async act was not awaited/],
  'play--acts-overlap': [/^act-misuse {2}Two act scopes overlapped/],
  'play--no-environment': [/^act-misuse .*IS_REACT_ACT_ENVIRONMENT was not set/],
  'play--empty-act': [/^needless-act {2}act covered no update.*play\.stories\.tsx:\d+/s],
  'play--act-around-click': [/^needless-act {2}act wraps userEvent\.click/],
  'play--act-around-wait': [/^needless-act {2}act wraps findByRole/],
  'play--act-around-mount': [/^needless-act {2}act wraps the render/],
  'play--sleep-inside-act': [/^fixed-sleep .*findByText\('Ready'\) in place of the sleep/s],
  'play--slow-wait': [/^slow-wait {2}waitFor.* (of|past) its 300 ms/],
  'requests--effect-loop': [/^render-loop {2}NoDependencies requests GET \/api\/users\/1 in an effect/],
  'requests--render-loop': [/^render-loop {2}FetchesInRender requests GET \/api\/users\/1 as it renders/],
  'requests--update-loop': [/^render-loop {2}Chain set `step` in an effect/],
  'requests--react-gives-up': [/^render-loop {2}LayoutChain set `step` in an effect/],
  'requests--stale': [
    /^stale-response {2}The response to GET \/api\/users\/1 overwrote `user` in Profile, .* GET \/api\/users\/2/,
  ],
  'requests--stale-reducer': [/^stale-response .* in Reducing/],
  'requests--stale-class': [/^stale-response .* in Classy/],
  'requests--unhandled': [/^unhandled-request .*\(2 times\).*http\.get\('\/api\/orders\/:id'/s],
  'libraries--unstable-key': [/^render-loop {2}Unstable requests GET \/api\/now/],
  'focus--from-play': [OWN_FOCUS],
  'focus--after-user-event': [OWN_FOCUS],
  'focus--after-a-wait': [OWN_FOCUS],
  'focus--selects-text': [OWN_FOCUS],
  'focus--ends-transition-later': [OWN_FOCUS],
  'focus--opens-tooltip-later': [OWN_FOCUS],
  'evidence--sleeps-through-helper': [/^fixed-sleep .* 20 ms.*at tests\/rules\/evidence\.stories\.tsx:\d+/s],
  'evidence--sleeps-first': [/^fixed-sleep /],
  'evidence--reuses-play-that-sleeps': [/^fixed-sleep /],
  'evidence--returns-sleep': [/^fixed-sleep /],
  'evidence--sleeps-on-deferred': [/^fixed-sleep /],
  'evidence--leaks-through-helper': [/^leaked-work {2}A 30 ms timer went on after Owner unmounted and set `value`/],
  'evidence--leaks-rxjs-interval': [/^leaked-work {2}A 30 ms interval in rxjs went on after Owner unmounted/],
  'evidence--leaks-rxjs-timer': [/^leaked-work {2}A 60,000 ms timer in rxjs was still set after Owner unmounted/],
  'evidence--leaves-long-timeout': [/^leaked-work {2}A 60,000 ms timer was still set after Alarm unmounted/],
  'evidence--leaks-interval-through-helper': [
    /^leaked-work .*interval went on after Owner unmounted.*elsewhere\.ts:\d+/s,
  ],
  'evidence--handler-leaves-timeout': [/^leaked-work {2}A 60,000 ms timer was still set after Copy unmounted/],
  'evidence--loops-through-mock': [/^render-loop {2}Plants calls an async function in an effect/],
  'evidence--loops-slowly': [/^render-loop {2}Table set `page` after each render, .*evidence\.stories\.tsx:\d+/s],
  'evidence--keeps-its-number': [/^late-update {2}Step2 set `ready`/],
  'evidence--loses-the-bundlers': [/^late-update {2}Row set `ready`/],
  'evidence--swallows-wait': [/^swallowed-wait {2}findByText\("Never".* gave up at 50 ms; nothing was pending/],
  'evidence--refused-by-msw': [/^unhandled-request {2}No MSW handler answered GET \/api\/forgotten.*\(500, /s],
  'leaks--timeout': [/^leaked-work {2}A 50 ms timer went on after Reminder unmounted and set `due`.*clearTimeout/s],
  'leaks--virtual-timeout': [/^leaked-work {2}A 50 ms timer went on after Reminder unmounted/],
  'leaks--interval': [/^leaked-work .*interval went on after Ticker unmounted.*clearInterval/s],
  'leaks--subscription': [/^leaked-work {2}A subscription went on after Subscriber unmounted and set `value`/],
  'leaks--window-listener': [/^leaked-work {2}A subscription went on after Listener unmounted/],
  'leaks--receives': [
    /^leaked-work {2}The story Rules\/Leaks \/ Starts left work running.*blame {2}Rules\/Leaks \/ Starts/s,
  ],
};

/** The stories that fail, and why. */
const EXPLANATIONS: Record<string, RegExp> = {
  'play--times-out':
    /^findByText gave up at 100 ms; a 30,000 ms timer from tests\/rules\/parts\.tsx:\d+ was still pending\.$/,
  'play--queries-too-early':
    /^getByText found nothing; GET \/api\/users\/1 from .* was still pending; "Ada Park" appeared [\d,]+ ms later\.$/,
  'play--queries-too-late':
    /^getByText found nothing; "Loading" had gone [\d,]+ ms earlier, when Profile set `user` at \S+:\d+\.$/,
  'evidence--finds-two': /^findByText found more than one match; all of them were on screen together\.$/,
  'evidence--swallows-wait': /^findByText gave up at 50 ms; nothing was pending/,
  'evidence--asserts-timeout': /^findByText gave up at 50 ms; nothing was pending/,
  'evidence--asserts-on-spy-too-soon': /^toHaveBeenCalled failed; the function was called only afterwards\.$/,
  'play--request-fails': /^waitFor gave up at 50 ms; GET \/api\/broken from .* answered 500\.$/,
  'play--one-of-two-waits-fails': /^findByText gave up at 50 ms; nothing was pending/,
};

const CATCH_THEIR_FAILURE = ['evidence--swallows-wait', 'evidence--asserts-timeout'];

/** Look-alikes that prove nothing unless they do update after play. */
const UPDATE_LATE = [
  'updates--clock',
  'updates--countdown',
  'updates--animation',
  'updates--ignored',
  'evidence--sets-same-value',
  'updates--effects-after-the-wait',
];

async function runAll(page: Page, area: string): Promise<Map<string, Trace>> {
  const traces = new Map<string, Trace>();
  for (const id of await storyIds(urls.fixtures, `rules-${area}--`)) {
    traces.set(id.replace('rules-', ''), await traceOf(page, id, { snapshots: 'none' }));
  }
  return traces;
}

function check(name: string, trace: Trace): void {
  const failing = (name in EXPLANATIONS && !CATCH_THEIR_FAILURE.includes(name)) || name === 'requests--react-gives-up';
  expect.soft(trace.status, name).toBe(failing ? 'failed' : 'passed');
  expect.soft(trace.unobserved, name).toEqual([]);
  expect
    .soft(trace.findings.map(formatFinding), name)
    .toEqual((FINDINGS[name] ?? []).map((pattern) => expect.stringMatching(pattern)));
  expect.soft(trace.explanation?.message ?? '', name).toMatch(EXPLANATIONS[name] ?? /^$/);
  expect.soft(trace.buildNote ?? '', name).toMatch(failing ? /development React.*developmentBuild: false/ : /^$/);
  if (UPDATE_LATE.includes(name)) expect.soft(trace.counts.late, name).toBeGreaterThan(0);
  // Only one of these stories asks for the gate, and it is not the one at fault.
  expect.soft(judge(trace).failed, name).toBe(false);
}

const keysOf = (traces: Map<string, Trace>) =>
  [...traces].map(([name, { findings }]) => [name, findings.map(({ key }) => key)]);

for (const area of ['updates', 'play', 'requests', 'leaks', 'libraries', 'focus', 'evidence']) {
  test(`${area}: each mistake has its finding and no look-alike has any, also on a slower CPU`, async ({ page }) => {
    await openPreview(page, urls.fixtures);
    const traces = await runAll(page, area);
    const named = [...Object.keys({ ...FINDINGS, ...EXPLANATIONS }), ...UPDATE_LATE].filter((name) =>
      name.startsWith(area),
    );
    expect([...traces.keys()]).toEqual(expect.arrayContaining(named));
    traces.forEach((trace, name) => check(name, trace));

    await openPreview(page, urls.fixtures);
    const session = await page.context().newCDPSession(page);
    await session.send('Emulation.setCPUThrottlingRate', { rate: 4 });
    expect(keysOf(await runAll(page, area))).toEqual(keysOf(traces));
  });
}
