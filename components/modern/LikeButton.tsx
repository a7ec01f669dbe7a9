import { startTransition, useOptimistic, useState, type ReactNode } from 'react';
import { send } from '../api';
import { Failure } from '../Failure';

/** Counts a like at once, and takes it back if the server does not. */
export function LikeButton(): ReactNode {
  const [saved, setSaved] = useState({ likes: 41, failed: false });
  const [likes, setLikes] = useOptimistic(saved.likes);

  async function like(): Promise<void> {
    setLikes(likes + 1);
    const total = await send<number>('/api/likes', {}).catch(() => undefined);
    startTransition(() => setSaved((last) => ({ likes: total ?? last.likes, failed: total === undefined })));
  }

  return (
    <section className="card">
      <output className="figure">{likes} likes</output>
      <button onClick={() => startTransition(like)}>Like</button>
      {saved.failed && <Failure>Your like was not saved.</Failure>}
    </section>
  );
}
