import { Suspense, use, type ReactNode } from 'react';
import type { Post } from '../api';
import { Loading } from '../Loading';

interface Props {
  post: Promise<Post>;
}

function Title({ post }: Props): ReactNode {
  return <h2>{use(post).title}</h2>;
}

/** Suspends until a post, which its parent has asked for, is there. */
export function PromisedPost({ post }: Props): ReactNode {
  return (
    <article className="card">
      <Suspense fallback={<Loading>Loading post…</Loading>}>
        <Title post={post} />
      </Suspense>
    </article>
  );
}
