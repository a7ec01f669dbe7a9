const FILES = import.meta.glob<string>('../**/*.stories.tsx', { query: '?raw', import: 'default', eager: true });

/**
 * A story's code as it is written, where Storybook's own copy spreads each object over several lines.
 * Absent for a story that its file only re-exports.
 */
export function storySource(fileName: string, storyId: string): string | undefined {
  const name = storyId.split('--')[1]!.replaceAll('-', '');
  const file = FILES[fileName.replace('./stories/', '../')];
  return file?.match(new RegExp(`^export const ${name}: Story = (.*;$|[^]*?^};)`, 'im'))?.[0];
}
