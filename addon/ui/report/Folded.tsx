import { useState, type ReactElement, type ReactNode } from 'react';
import { useFirst } from './use-first';

interface Props<Item> {
  title: string;
  items: readonly Item[];
  children(item: Item): ReactNode;
}

/** A list that is closed at first. Renders nothing when empty. */
export function Folded<Item>({ title, items, children }: Props<Item>): ReactElement | null {
  const [isOpen, setOpen] = useState(false);
  const [shown, more] = useFirst(items, 25);
  if (items.length === 0) return null;
  return (
    <details className="report-folded" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {isOpen && shown.map((item, at) => <div key={at}>{children(item)}</div>)}
      {isOpen && more}
    </details>
  );
}
