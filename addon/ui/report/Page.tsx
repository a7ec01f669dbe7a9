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
  name: string;
  /** The test's file, or the story's title. */
  place?: string;
  /** Goes beside the title. */
  aside?: ReactNode;
  /** Goes under the title. */
  intro?: ReactNode;
  /** May suspend while its traces are unpacked. */
  children: ReactNode;
}

/** A page that covers the overview. */
export function Page({ name, place, aside, intro, children }: PageProps): ReactElement {
  const view = useRef<HTMLDivElement>(null);
  // The keyboard scrolls only what has the focus.
  useEffect(() => view.current?.focus(), []);
  return (
    <main className="report-page">
      <header>
        <a href={OVERVIEW_LINK}>← Report</a>
        <h1>
          {place && <span className="atl-muted">{place} / </span>}
          {name}
        </h1>
        {aside}
      </header>
      {intro}
      <div ref={view} className="report-view" tabIndex={-1}>
        <Boundary>
          <Suspense>{children}</Suspense>
        </Boundary>
      </div>
    </main>
  );
}
