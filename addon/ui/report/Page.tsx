import { Component, Suspense, useEffect, useRef, type ReactElement, type ReactNode } from 'react';
import { OVERVIEW_LINK } from './route';

class Boundary extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError = (error: unknown) => ({ error });

  override render() {
    if (!('error' in this.state)) return this.props.children;
    return (
      <p role="alert" className="report-notice">
        This trace cannot be shown: {String(this.state.error)}
      </p>
    );
  }
}

interface PageProps {
  title: string;
  /** Goes beside the title. */
  aside?: ReactNode;
  /** Goes under the title. */
  intro?: ReactNode;
  /** May suspend while its traces are unpacked. */
  children: ReactNode;
}

/** A page that covers the overview. */
export function Page({ title, aside, intro, children }: PageProps): ReactElement {
  const back = useRef<HTMLAnchorElement>(null);
  useEffect(() => back.current?.focus(), []);
  return (
    <main className="report-page">
      <header>
        <a ref={back} href={OVERVIEW_LINK}>
          ← Report
        </a>
        <h1 className="atl-clip" title={title}>
          {title}
        </h1>
        {aside}
      </header>
      {intro}
      <div className="report-view">
        <Boundary>
          <Suspense>{children}</Suspense>
        </Boundary>
      </div>
    </main>
  );
}
