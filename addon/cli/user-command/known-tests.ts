import { basename } from 'node:path';
import { partsOf } from '../../store/layout';
import type { PlacedFile } from '../../store/read-run';
import { moveOf, movedStory } from '../../store/rebase';
import { matchTests } from '../../store/test-id';
import type { Schedules } from '../../hosts/runners/schedules';

interface Known {
  /** As the test's own process has it. */
  id: string;
  key: string;
}

/**
 * Gives each test of a command one key for all of its runs. That is its id as seen from `here`, in the first run that
 * had it, with its project if several run its file.
 */
export class KnownTests {
  /** By the name of their file's log. */
  private readonly files = new Map<string, Known[]>();

  constructor(private readonly here: string) {}

  /** The keys of a log's tests, by their ids. `all` are the logs of its run. */
  keysOf(log: PlacedFile, all: readonly PlacedFile[]): Map<string, string> {
    const name = basename(log.path);
    const move = moveOf(log.folder, this.here);
    const hasTwin = all.some((one) => one !== log && moveOf(one.folder, this.here)(one.title) === move(log.title));
    const variant = hasTwin ? partsOf(name)?.variant : undefined;
    const tests = (log.tests ?? []).map(({ story }) => ({
      id: story.id,
      key: movedStory(story, move).id + (variant ? `.${variant}` : ''),
    }));
    if (log.tests && !this.files.has(name)) this.files.set(name, tests);
    const earlier = this.files.get(name) ?? [];
    const places = matchTests(
      earlier.map(({ id }) => id),
      tests.map(({ id }) => id),
    );
    return new Map(tests.map(({ id, key }, at) => [id, earlier[places[at]!]?.key ?? key]));
  }

  idOf(key: string): string {
    return [...this.files.values()].flat().find((test) => test.key === key)?.id ?? key;
  }

  /** Schedules by key, in the form in which the tests' processes read them. */
  addressed(schedules: Record<string, string>): Schedules {
    const address = ({ id, key }: Known) => ({ id, schedule: schedules[key] });
    return Object.fromEntries([...this.files].map(([name, tests]) => [name, tests.map(address)]));
  }
}
