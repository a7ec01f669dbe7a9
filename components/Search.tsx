import { useEffect, useState, type ReactNode } from 'react';
import { Names } from './Names';
import { useResource } from './use-resource';

/** Searches 300 ms after the last key. A newer search aborts an older one. */
export function Search(): ReactNode {
  const [text, setText] = useState('');
  const [query, setQuery] = useState('');
  const ports = useResource<string[]>(query ? `/api/search?${new URLSearchParams({ q: query })}` : undefined);

  useEffect(() => {
    if (!text) return;
    const timer = setTimeout(() => setQuery(text), 300);
    return () => clearTimeout(timer);
  }, [text]);

  function change(value: string): void {
    setText(value);
    if (!value) setQuery('');
  }

  return (
    <section role="search" className="card">
      <label className="field">
        Find a port
        <input type="search" value={text} onChange={(event) => change(event.target.value)} />
      </label>
      <Names names={ports} of="ports" />
    </section>
  );
}
