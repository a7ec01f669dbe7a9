import { useEffect, useState } from 'react';

export function Profile({ url = '/api/user.json' }: { url?: string }) {
  const [user, setUser] = useState<{ name: string }>();
  useEffect(() => {
    async function load() {
      const response = await fetch(url);
      setUser(await response.json());
    }
    void load();
  }, [url]);
  return user ? <h1>{user.name}</h1> : <p role="status">Loading</p>;
}
