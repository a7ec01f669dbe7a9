import type { ReactElement, ReactNode } from 'react';
import { useFirst } from './use-first';

interface GroupProps<Item> {
  title: ReactNode;
  /** The text that shows the number of items. */
  badge: string;
  tone: 'failed' | 'warned' | 'accepted';
  items: readonly Item[];
  children(item: Item): ReactNode;
}

/** A collapsible list with a heading. Renders nothing when empty. */
export function Group<Item>({ title, badge, tone, items, children }: GroupProps<Item>): ReactElement | null {
  const [shown, more] = useFirst(items, 10);
  if (items.length === 0) return null;
  return (
    <details className="report-group" open={tone !== 'accepted'}>
      <summary>
        <h3>{title}</h3>
        <span className="report-badge" data-tone={tone}>
          {badge}
        </span>
      </summary>
      <ul>
        {shown.map((item, index) => (
          <li key={index}>{children(item)}</li>
        ))}
      </ul>
      {more}
    </details>
  );
}
