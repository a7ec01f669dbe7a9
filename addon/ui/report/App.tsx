import { useLayoutEffect, useRef, type ReactElement } from 'react';
import { Theme } from '../Theme';
import { useStylesheet } from '../use-stylesheet';
import type { Report } from './report';
import { Overview } from './Overview';
import { RacePage } from './RacePage';
import css from './report.css?inline';
import { useRoute } from './route';
import { StoryPage } from './StoryPage';

export function App({ report }: { report: Report }): ReactElement {
  useStylesheet(css);
  const route = useRoute();
  const result = route?.page === 'story' ? report.results.find(({ slot }) => slot === route.index) : undefined;
  const race = route?.page === 'race' ? report.races[route.index] : undefined;
  const covered = Boolean(result ?? race);

  const opener = useRef<Element | null>(null);
  useLayoutEffect(() => {
    if (!covered && opener.current instanceof HTMLElement) opener.current.focus({ preventScroll: true });
  }, [covered]);

  return (
    <Theme>
      {/* The overview stays mounted under a story's page, so it keeps its filter and scroll position. */}
      <div className="report-overview" inert={covered} onFocus={({ target }) => (opener.current = target)}>
        <Overview report={report} />
      </div>
      {result && <StoryPage key={result.slot} result={result} />}
      {race && <RacePage key={route?.index} race={race} />}
    </Theme>
  );
}
