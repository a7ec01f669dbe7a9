import axios from 'axios';
import { useEffect, useState, type ReactNode } from 'react';
import type { Post } from './api';
import { Failure } from './Failure';
import { Loading } from './Loading';

/** Lists posts, which it loads through axios. */
export function Posts(): ReactNode {
  const [posts, setPosts] = useState<Post[]>();
  const [error, setError] = useState<string>();

  useEffect(() => {
    const controller = new AbortController();
    axios.get<Post[]>('/api/posts', { signal: controller.signal }).then(
      ({ data }) => setPosts(data),
      (reason: unknown) => {
        if (axios.isCancel(reason)) return;
        const status = axios.isAxiosError(reason) && reason.response?.status;
        setError(status ? `The server answered ${status}.` : 'The server could not be reached.');
      },
    );
    return () => controller.abort();
  }, []);

  return (
    <section className="card">
      <h2>Posts</h2>
      {!posts && !error && <Loading>Loading posts…</Loading>}
      {error && <Failure>{error}</Failure>}
      {posts?.length === 0 && <p className="muted">No posts yet.</p>}
      {!!posts?.length && (
        <ul className="list">
          {posts.map(({ id, title, summary }) => (
            <li key={id}>
              <h3>{title}</h3>
              <p className="muted">{summary}</p>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
