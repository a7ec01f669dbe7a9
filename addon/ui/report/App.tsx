import { useEffect, useLayoutEffect, useRef, type ReactElement } from 'react';
import { Theme } from '../Theme';
import { useStylesheet } from '../use-stylesheet';
import type { Report } from './report';
import { Overview } from './Overview';
import { RacePage } from './RacePage';
import css from './report.css?inline';
import { routeOf, useHash } from './route';
import { StoryPage } from './StoryPage';

const TITLE = 'Act Timeline report';

export function App({ report }: { report: Report }): ReactElement {
  useStylesheet(css);
  const hash = useHash();
  const { result, race, gone } = routeOf(hash, report);
  const covered = Boolean(result ?? race);

  const overview = useRef<HTMLDivElement>(null);
  const opener = useRef<HTMLElement | null>(null);
  useLayoutEffect(() => {
    // The keyboard scrolls only what has the focus.
    if (!covered) (opener.current?.isConnected ? opener.current : overview.current!).focus({ preventScroll: true });
    if (gone !== undefined) overview.current!.scrollTop = 0;
  }, [covered, gone]);

  const story = result?.story ?? race?.story;
  // A tab shows only the start of its title, and the start of a test's file is the same for many.
  const name = story ? `${story.name} – ${story.title}` : race?.name;
  useEffect(() => void (document.title = name ? `${race ? 'Race: ' : ''}${name} – ${TITLE}` : TITLE), [name, race]);

  return (
    <Theme>
      {/* The overview stays mounted under a story's page, so it keeps its scroll position. */}
      <div
        ref={overview}
        className="report-overview"
        tabIndex={-1}
        inert={covered}
        onFocus={({ target }) => (opener.current = target)}
      >
        <Overview report={report} gone={gone} />
      </div>
      {result && <StoryPage key={hash} result={result} results={report.results} />}
      {race && <RacePage key={hash} race={race} />}
    </Theme>
  );
}
