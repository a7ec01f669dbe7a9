import { useEffect, useState, type ReactNode } from 'react';
import { getPost, type Post } from './api';
import { Failure } from './Failure';
import { Loading } from './Loading';

interface Props {
  /** What starts the request. */
  trigger?: 'mount' | 'click';
  /** Wait for a 50 ms timer between the response and showing it. */
  hop?: boolean;
  /** Where posts come from. */
  load?: (id: number, signal: AbortSignal) => Promise<Post>;
}

/** Fetches the title of the first post. */
export function PostTitle({ trigger = 'mount', hop = false, load = getPost }: Props): ReactNode {
  const [started, setStarted] = useState(trigger === 'mount');
  const [title, setTitle] = useState<string>();
  const [failed, setFailed] = useState(false);

  useEffect(() => {
    if (!started) return;
    const controller = new AbortController();
    let timer: number | undefined;
    load(1, controller.signal).then(
      (post) => {
        if (hop) timer = window.setTimeout(() => setTitle(post.title), 50);
        else setTitle(post.title);
      },
      () => {
        if (!controller.signal.aborted) setFailed(true);
      },
    );
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [started, hop, load]);

  return (
    <article className="card">
      {!started && <button onClick={() => setStarted(true)}>Load post</button>}
      {started && title === undefined && !failed && <Loading>Loading post…</Loading>}
      {failed && <Failure>The post could not be loaded.</Failure>}
      {title !== undefined && <h2>{title}</h2>}
    </article>
  );
}
