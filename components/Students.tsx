import { useState, type ReactNode } from 'react';
import { NameFilter } from './NameFilter';
import { Names } from './Names';
import { useResource } from './use-resource';

/** Lists students. The server does the filtering. */
export function Students(): ReactNode {
  const [name, setName] = useState('');
  const students = useResource<string[]>(`/api/students?${new URLSearchParams({ name })}`);

  return (
    <section className="card">
      <h2>Students</h2>
      <NameFilter onFilter={setName} />
      <Names names={students} of="students" />
    </section>
  );
}
