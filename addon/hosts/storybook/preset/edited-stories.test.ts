import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { editedStories } from './edited-stories';

test('only a plugin that reads an edited copy from the disk is skipped', async () => {
  const copy = '/nowhere/Menu.stories.tsx?act-timeline-edits=act-timeline-edits-a1&lang.tsx';
  const [reads, breaks] = [
    { transform: (_, id) => readFile(id) },
    { transform: { handler: () => readFile('/nowhere/config') } },
  ];
  editedStories.configResolved({ plugins: [reads, breaks] });
  await expect(reads.transform('', copy)).resolves.toBeNull();
  await expect(reads.transform('', '/nowhere/Menu.tsx')).rejects.toThrow('ENOENT');
  await expect(breaks.transform.handler('', copy)).rejects.toThrow('ENOENT');
});
