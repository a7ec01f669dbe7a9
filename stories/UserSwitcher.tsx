import { useState, type ComponentType, type ReactNode } from 'react';

/** Shows user 1, and changes the `id` prop as a parent would. */
export function UserSwitcher({ Profile }: { Profile: ComponentType<{ id: number }> }): ReactNode {
  const [id, setId] = useState(1);

  return (
    <>
      <Profile id={id} />
      <div className="card">
        <button onClick={() => setId((id % 3) + 1)}>Next user</button>
      </div>
    </>
  );
}
