// Says where the addon's time goes in V8's CPU profiles. It needs builds that are not minified.

/** A sample belongs to the first part that has one of these functions among the addon's innermost frames. */
const PARTS = {
  stacks: /^captureStack$/,
  snapshots: /^(shoot|touched|absorb)$/,
  'summaries of commits': /^summarize$/,
  'storing the trace': /^(conclude|resultInPage|toDeltas)$/,
  rules: /^diagnose$/,
  'source lines': /^(locate|events|ofState|ofWork|ofTestCall|inProject|placeOf|packageAt|readModules|mapOf|isLibrary)$/,
  'the settle window': /^(waitForIdle|settleWindow)$/,
  'commits and mounts': /^onCommitFiber(Root|Unmount)$/,
  updates: /^(onScheduled|dispatchFrom)$/,
};
const REST = 'causes and the other probes';

/** The platform's own work, when the addon asks for it. */
const PLATFORM = /^$|^node:|node_modules\/(jsdom|nwsapi|symbol-tree)\//;
/** Calls of the application's that the addon only hands on. */
const HANDED_ON = /^(click|focus|blur|dispatchEvent|send|setTimeout|addEventListener|(Window\.)?queueMicrotask)$/;

function partOf(leaf, isAddon) {
  let node = leaf;
  let called;
  for (; node && !isAddon(node.callFrame); node = node.parent) {
    if (!PLATFORM.test(node.callFrame.url)) return undefined;
    called = node.callFrame.functionName;
  }
  if (!node || HANDED_ON.test(called)) return undefined;
  const names = [];
  for (; node && (isAddon(node.callFrame) || !node.callFrame.url); node = node.parent)
    names.push(node.callFrame.functionName);
  return Object.keys(PARTS).find((part) => names.some((name) => PARTS[part].test(name))) ?? REST;
}

/** One line: each part's share of all the time that the profiles cover. `isAddon` is asked of a call frame. */
export function describeProfiles(name, profiles, isAddon) {
  const times = new Map();
  let total = 0;
  for (const { nodes, samples, timeDeltas } of profiles) {
    const byId = new Map(nodes.map((node) => [node.id, node]));
    for (const node of nodes) for (const child of node.children ?? []) byId.get(child).parent = node;
    const parts = new Map(nodes.map((node) => [node.id, partOf(node, isAddon)]));
    samples.forEach((id, at) => {
      const time = timeDeltas[at + 1] ?? 0;
      total += time;
      times.set(parts.get(id), (times.get(parts.get(id)) ?? 0) + time);
    });
  }
  const own = total - times.get(undefined);
  if (!(own > 0)) throw new Error(`The profile of "${name}" has none of the addon's code.`);
  const share = (time = 0) => `${((100 * time) / total).toFixed(1)}%`;
  const shares = [...Object.keys(PARTS), REST].map((part) => `${part} ${share(times.get(part))}`);
  return { text: `${name}: the addon has ${share(own)}; ${shares.join(', ')}` };
}
