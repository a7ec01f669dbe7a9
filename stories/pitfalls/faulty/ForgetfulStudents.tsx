import { useState, type ReactNode } from 'react';
import { NameFilter } from '../../../components/NameFilter';
import { Names } from '../../../components/Names';
import { useResource } from '../../../components/use-resource';

function Results(): ReactNode {
  return <Names names={useResource('/api/students')} of="students" />;
}

/** Faulty: it asks again for each new name, and never sends the name. */
export function ForgetfulStudents(): ReactNode {
  const [name, setName] = useState('');

  return (
    <section className="card">
      <h2>Students</h2>
      <NameFilter onFilter={setName} />
      <Results key={name} />
    </section>
  );
}
