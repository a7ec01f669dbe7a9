import { Markdown } from '@storybook/blocks';
import type { ReactNode } from 'react';
import Link from './Link';

/** A table whose cells are Markdown. MDX has no table syntax without a plugin. */
export function Table({ head, rows }: { head: string[]; rows: string[][] }): ReactNode {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return <Markdown options={{ overrides: { a: Link } }}>{lines.join('\n')}</Markdown>;
}
