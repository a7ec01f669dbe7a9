import { useEffect, useState, type ReactNode } from 'react';
import type { Post } from './api';
import { Failure } from './Failure';
import { Loading } from './Loading';
import { useResource } from './use-resource';

/** Loads a post, and shows a spinner only if that outlasts 500 ms. */
export function DelayedSpinner(): ReactNode {
  const post = useResource<Post>('/api/posts/1');
  const loading = post.status === 'loading';
  const [slow, setSlow] = useState(false);

  useEffect(() => {
    if (!loading) return;
    const timer = setTimeout(() => setSlow(true), 500);
    return () => clearTimeout(timer);
  }, [loading]);

  return (
    <section className="card" aria-busy={loading}>
      <h2>Latest post</h2>
      {loading && slow && <Loading>Still loading…</Loading>}
      {post.status === 'failed' && <Failure>The post could not be loaded.</Failure>}
      {post.status === 'loaded' && <p>{post.data.title}</p>}
    </section>
  );
}
