import type { Outcome, RunStory } from '../../hunt/search';
import type { Story } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import type { HuntFile } from '../../store/hunt-file';

/** What a hunt searches: the stories of a Storybook, or the tests of a command. */
export interface Target {
  /** What it is, after "Hunting". */
  title: string;
  stories: Story[];
  /** Their ordinary runs, where those have been made already. */
  traces?: Trace[];
  /** How many searches go on at a time. */
  concurrency: number;
  /** See `SearchOptions.total`. */
  total?: number;
  /** Calls `work` with a function that runs this story. */
  search(story: Story, work: (run: RunStory) => Promise<Outcome>): Promise<Outcome>;
  replay(story: Story, schedule: string): { replayUrl: string } | { replayCommand: string };
  /** What has gone wrong so far outside the stories that are searched. */
  problems?(): Pick<HuntFile, 'broken' | 'unfinished'>;
  close(): Promise<void>;
}
