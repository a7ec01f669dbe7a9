import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Story } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import { packageFolderOf, repositoryOf, upFrom } from '../folders';
import { moveOf, movedStory, rebase } from '../rebase';
import { idPrefix } from '../test-id';
import { BASELINE, readBaseline, type Baseline } from './baseline-file';
import { acceptedBy, entryOf } from './entries';
import { withOlderKeys } from './older-keys';

/** A trace as its run wrote it. */
interface AsRun {
  trace: Trace;
  /** The absolute folder that the trace's paths are relative to. */
  folder: string;
  /** All the tests in this test's file in that run, if known. Each of those tests gets the same array. */
  siblings?: readonly Story[];
}

const wordsOf = (id: string, prefix: string): Set<string> =>
  new Set(
    id
      .slice(prefix.length)
      .split('-')
      .filter((word) => !/\d/.test(word)),
  );

/** A baseline's entries, and the logic that matches tests to them. */
export class BaselineFile {
  /** A baseline's paths are relative to its own package, wherever the tests run. */
  private readonly base: string;
  /** For each run of a file, maps a baseline id to the test that has claimed its entries. */
  private readonly claims = new WeakMap<object, Map<string, string>>();

  constructor(
    path: string,
    readonly entries: Baseline,
    here: string,
  ) {
    this.base = packageFolderOf(dirname(resolve(here, path))) ?? here;
  }

  /** Returns the trace with the id and keys that this baseline uses, or would use, for its findings. */
  named({ trace, folder, siblings }: AsRun): Trace {
    const named = rebase(trace, folder, this.base);
    // An older baseline has paths relative to the folder where the tests ran.
    const known = [named, trace].find(({ story }) => this.entries.has(story.id));
    if (known) return withOlderKeys(known, this.entries.get(known.story.id));
    const id = siblings && this.claim(named, folder, siblings);
    return id ? { ...named, story: { ...named.story, id } } : named;
  }

  /**
   * A test with a generated name gets a new id in each run. It may claim an unused id from its file, if that id's
   * entries accept all its findings and no other test's name is a closer match. New findings therefore cannot slip in.
   */
  private claim({ story, findings }: Trace, folder: string, siblings: readonly Story[]): string | undefined {
    const own = findings.filter(({ blame }) => !blame).map(entryOf);
    if (own.length === 0) return undefined;
    if (!this.claims.has(siblings)) this.claims.set(siblings, new Map());
    const claims = this.claims.get(siblings)!;
    const prefix = idPrefix(story.title);
    const ids = new Set(siblings.map((sibling) => movedStory(sibling, moveOf(folder, this.base)).id));
    const unknown = [...ids].filter((id) => !this.entries.has(id) && ![...claims.values()].includes(id));
    const likeness = (a: string, b: string): number =>
      [...wordsOf(a, prefix)].filter((word) => wordsOf(b, prefix).has(word)).length;
    const fits = ([id, entries]: [string, Set<string>]): boolean =>
      id.startsWith(prefix) &&
      !ids.has(id) &&
      (claims.get(id) ?? story.id) === story.id &&
      own.every((entry) => entries.has(entry)) &&
      unknown.every((other) => likeness(other, id) <= likeness(story.id, id));
    const [id] = [...this.entries].filter(fits).sort(([, a], [, b]) => a.size - b.size)[0] ?? [];
    if (id) claims.set(id, story.id);
    return id;
  }
}

/** Finds a test's baseline. It uses the configured file, or else searches upwards from the test's file. */
export class Baselines {
  /** The configured baseline, or else the baseline in the working directory. */
  readonly main?: BaselineFile;
  private readonly byFolder = new Map<string, BaselineFile | undefined>();
  /**
   * Caches the repository root for each folder where tests ran, since every test needs it and finding it reads the
   * disk.
   */
  private readonly repositories = new Map<string, string>();

  /** The constructor and the methods throw if a baseline cannot be read. */
  constructor(
    private readonly here: string,
    private readonly named: string | undefined,
  ) {
    const entries = readBaseline(named);
    this.main = entries && new BaselineFile(named ?? BASELINE, entries, here);
    this.byFolder.set(here, this.main);
  }

  /**
   * Returns the baseline for a trace, and the trace with that baseline's ids and keys. The findings keep their order.
   */
  find(asRun: AsRun): { file: BaselineFile; named: Trace } | undefined {
    const all = this.filesFor(asRun).map((file) => ({ file, named: file.named(asRun) }));
    return (
      all.find(({ file, named }) => file.entries.has(named.story.id)) ?? all.find(({ file }) => file === this.main)
    );
  }

  private filesFor({ trace, folder }: AsRun): BaselineFile[] {
    if (this.named !== undefined || !trace.runner) return this.main ? [this.main] : [];
    if (!this.repositories.has(folder)) this.repositories.set(folder, repositoryOf(folder));
    const above = upFrom(dirname(resolve(folder, trace.story.title)));
    const folders = new Set([this.here, ...above.slice(0, above.indexOf(this.repositories.get(folder)!) + 1)]);
    return [...folders].flatMap((one) => {
      const path = join(one, BASELINE);
      if (!this.byFolder.has(one))
        this.byFolder.set(one, existsSync(path) ? new BaselineFile(path, readBaseline(path)!, one) : undefined);
      return this.byFolder.get(one) ?? [];
    });
  }
}

/** The baseline's entries for a trace, using the trace's own ids and keys. `named` is the trace with the baseline's. */
export function acceptedIn(trace: Trace, baseline: Baseline, named: Trace): Baseline {
  const isAccepted = acceptedBy(baseline, named.story.id);
  const accepted: Baseline = new Map();
  const add = (id: string, entry: string): unknown => accepted.set(id, (accepted.get(id) ?? new Set()).add(entry));
  const present = new Set(named.findings.map(entryOf));
  for (const entry of baseline.get(named.story.id) ?? []) if (!present.has(entry)) add(trace.story.id, entry);
  trace.findings.forEach((finding, at) => {
    if (isAccepted(named.findings[at]!)) add(finding.blame?.id ?? trace.story.id, entryOf(finding));
  });
  return accepted;
}
