import { closest } from 'fastest-levenshtein';
import { RULE_IDS, type RuleId } from './rules';

/** `parameters.actTimeline`, on a story, a meta or the preview. */
export interface ActTimelineParameters {
  /** `'todo'`, the default, reports findings. `'error'` lets error findings fail the story. `'off'` does neither. */
  test?: 'off' | 'todo' | 'error';
  /** Turns a rule off, or changes its severity. Merged rule by rule with the meta's and the preview's. */
  rules?: Partial<Record<RuleId, 'off' | 'warn' | 'error'>>;
  /**
   * The story triggers these rules on purpose, and passes only if exactly these fire. `null` resets an inherited list.
   */
  expect?: readonly RuleId[] | null;
  /** Component names or source paths whose findings are dropped. Replaces an inherited list. */
  ignore?: readonly (string | RegExp)[];
  /** The longest that the settle window stays open, in milliseconds. 500 by default. */
  settle?: number;
  /** Store source excerpts in the trace, so that it can be read without the project. */
  source?: boolean;
  /** Record nothing. */
  disable?: boolean;
  /** Replays a schedule that `act-timeline hunt` found. `null` resets an inherited schedule. */
  schedule?: string | null;
}

/** The parameters, with defaults for any missing or invalid values. */
export interface Settings extends Required<Omit<ActTimelineParameters, 'expect' | 'schedule'>> {
  expect: RuleId[] | undefined;
  schedule: string | undefined;
  /** What is wrong with the parameters as written, a sentence each. */
  mistakes: string[];
}

const KEYS = ['test', 'rules', 'expect', 'ignore', 'settle', 'source', 'disable', 'schedule'];
/** One minute. A longer settle window is most likely a mistake, and would look like a hung test. */
const MAX_SETTLE = 60_000;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

// `instanceof` misses a pattern that was made in another frame.
const isPattern = (value: unknown): value is RegExp => Object.prototype.toString.call(value) === '[object RegExp]';

function show(value: unknown): string {
  if (typeof value === 'string') return `'${value.length > 60 ? `${value.slice(0, 60)}…` : value}'`;
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

const suggest = (name: string, names: readonly string[]): string =>
  `Did you mean '${closest(name.slice(0, 60).toLowerCase(), names)}'?`;

/**
 * Reads `parameters.actTimeline` as Storybook has merged it. Never throws. Storybook skips `undefined` as it merges,
 * so `null` is the only way for a story to undo an inherited value, and it means the default.
 */
export function readParameters(written: unknown): Settings {
  const mistakes: string[] = [];

  function wrong(path: string, wanted: string, value: unknown, hint = ''): undefined {
    mistakes.push(`parameters.actTimeline${path} must be ${wanted}, not ${show(value)}. ${hint}`.trim());
  }

  function valid<Value>(path: string, value: unknown, wanted: string, fits: boolean): Value | undefined {
    if (value === undefined || value === null) return undefined;
    return fits ? (value as Value) : wrong(path, wanted, value);
  }

  function choice<Name extends string>(path: string, value: unknown, names: Name[]): Name | undefined {
    if (value === undefined || value === null) return undefined;
    if (names.includes(value as Name)) return value as Name;
    const wanted = `${names.slice(0, -1).map(show).join(', ')} or ${show(names.at(-1))}`;
    return wrong(path, wanted, value, typeof value === 'string' ? suggest(value, names) : '');
  }

  function list(path: string, value: unknown): unknown[] | undefined {
    if (value === undefined || value === null) return undefined;
    return Array.isArray(value) ? value : wrong(path, 'a list', value, 'Put it in [ ].');
  }

  function isRule(path: string, name: unknown): name is RuleId {
    if (RULE_IDS.includes(name as RuleId)) return true;
    if (typeof name !== 'string') wrong(path, 'a list of rule names', name);
    else
      mistakes.push(`parameters.actTimeline${path} names an unknown rule, ${show(name)}. ${suggest(name, RULE_IDS)}`);
    return false;
  }

  function isIgnorable(entry: unknown): entry is string | RegExp {
    if (isPattern(entry) || (typeof entry === 'string' && entry !== '')) return true;
    wrong('.ignore', 'a list of component names, paths and regular expressions', entry);
    return false;
  }

  if (written !== undefined && written !== null && !isRecord(written)) {
    wrong('', 'an object', written, written === false ? 'To record nothing, write { disable: true }.' : '');
  }
  const given = isRecord(written) ? written : {};
  for (const key of Object.keys(given).filter((key) => !KEYS.includes(key))) {
    const hint = RULE_IDS.includes(key as RuleId) ? "Put it under 'rules'." : suggest(key, KEYS);
    mistakes.push(`parameters.actTimeline has an unknown key, ${show(key)}. ${hint}`);
  }

  const rules: Settings['rules'] = {};
  const levels = valid<object>(
    '.rules',
    given.rules,
    "an object such as { 'slow-wait': 'off' }",
    isRecord(given.rules),
  );
  for (const [name, value] of Object.entries(levels ?? {})) {
    if (!isRule('.rules', name)) continue;
    const level = choice(`.rules['${name}']`, value, ['off', 'warn', 'error']);
    if (level) rules[name] = level;
  }

  const expected = list('.expect', given.expect)?.filter((name) => isRule('.expect', name));
  for (const name of new Set(expected?.filter((name) => rules[name] === 'off'))) {
    mistakes.push(`parameters.actTimeline.expect names '${name}', which 'rules' turns off.`);
  }

  const { settle, source, disable, schedule } = given;
  const isWindow = typeof settle === 'number' && settle >= 0 && settle <= MAX_SETTLE;
  return {
    test: choice('.test', given.test, ['off', 'todo', 'error']) ?? 'todo',
    rules,
    expect: expected && [...new Set(expected)],
    ignore: list('.ignore', given.ignore)?.filter(isIgnorable) ?? [],
    settle: valid<number>('.settle', settle, `a number of milliseconds from 0 to ${MAX_SETTLE}`, isWindow) ?? 500,
    source: valid<boolean>('.source', source, 'true or false', typeof source === 'boolean') ?? false,
    disable: valid<boolean>('.disable', disable, 'true or false', typeof disable === 'boolean') ?? false,
    schedule: valid<string>('.schedule', schedule, 'a string', typeof schedule === 'string'),
    mistakes,
  };
}
