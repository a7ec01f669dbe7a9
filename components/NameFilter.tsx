import type { FormEvent, ReactNode } from 'react';

/** A name field that reports its value on submit. */
export function NameFilter({ onFilter }: { onFilter: (name: string) => void }): ReactNode {
  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    onFilter(String(new FormData(event.currentTarget).get('name')));
  }

  return (
    <form role="search" className="row" onSubmit={submit}>
      <input name="name" aria-label="Name" placeholder="Name" />
      <button>Filter</button>
    </form>
  );
}
