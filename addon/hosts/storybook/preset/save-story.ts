// The dev server's part of "Save as story".
import { execFile } from 'node:child_process';
import * as v from 'valibot';
import { SAVE_EVENTS, type SaveRequest, type SaveResult } from '../shared/save-protocol';

export interface ServerChannel {
  on(event: string, listener: (payload: unknown) => void): void;
  emit(event: string, payload: unknown): void;
}

export interface ServerAddress {
  https?: boolean;
  host?: string;
  port?: number;
}

const SaveRequestSchema = v.object({ storyId: v.string(), work: v.string(), state: v.picklist(['error', 'offline']) });

/** The part of the command's JSON that is about stories. */
interface Printed {
  summary: string;
  stories?: { file: string; name?: string; whyNot?: string }[];
  written?: string[];
  coverage?: { error: string; note?: string }[];
}

function outcomeOf({ summary, stories, written = [], coverage }: Printed): Omit<SaveResult, 'request'> {
  const saved = stories?.find(({ name, file }) => name && written.includes(file));
  if (saved) return { isSaved: true, message: `Saved as the story ${saved.name}.` };
  const [story] = stories ?? [];
  const [row] = coverage ?? [];
  if (story) return { isSaved: false, message: story.whyNot ?? `${story.file} changed while the new story ran.` };
  if (!row) return { isSaved: false, message: summary };
  const message = row.error === 'yes' ? 'A story in this file shows that state already.' : row.note;
  return { isSaved: false, message: message ?? 'This failure does not show a message of its own.' };
}

function save(cli: string, url: string, { storyId, work, state }: SaveRequest): Promise<Omit<SaveResult, 'request'>> {
  const flags = [`--url=${url}`, `--stories=${storyId}`, `--work=${work}`, `--state=${state}`, '--write', '--json'];
  return new Promise((resolve) => {
    execFile(process.execPath, [cli, 'failures', ...flags], { maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      try {
        resolve(outcomeOf(JSON.parse(stdout) as Printed));
      } catch {
        resolve({ isSaved: false, message: stderr.trim().split('\n').at(-1) || String(error) });
      }
    });
  });
}

/** `cli` is the path of the command's script. Stories are saved one at a time, since two may go into one file. */
export function serveSaving(channel: ServerChannel, cli: string, { https, host, port }: ServerAddress): void {
  const name = !host || host === '0.0.0.0' || host === '::' ? 'localhost' : host.replace(/^.*:.*$/, '[$&]');
  const url = `${https ? 'https' : 'http'}://${name}:${port}`;
  let queue = Promise.resolve();
  channel.on(SAVE_EVENTS.request, (payload) => {
    const parsed = v.safeParse(SaveRequestSchema, payload);
    if (!parsed.success) return;
    const request = parsed.output;
    queue = queue.then(async () => {
      const outcome = await save(cli, url, request).catch((error: Error) => ({
        isSaved: false,
        message: error.message,
      }));
      channel.emit(SAVE_EVENTS.result, { request, ...outcome });
    });
  });
}
