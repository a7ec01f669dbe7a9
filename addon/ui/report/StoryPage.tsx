import { use, useMemo, type ReactElement } from 'react';
import type { Finding } from '../../trace/finding';
import type { Trace } from '../../trace/trace';
import { EditContext } from '../CandidateEdit';
import { TraceView } from '../TraceView';
import type { ListedFinding, Result, TraceSlot } from './report';
import { storyName } from './wording';
import { loadTrace } from './load-trace';
import { Page } from './Page';
import { storyLink } from './route';
import { StatusBadge } from './StatusBadge';
import { StoryLink } from './StoryLink';

function howToGetScreens({ runner, snapshots }: Trace): string | undefined {
  if (snapshots) return undefined;
  const how = runner ? 'run it with ACT_TIMELINE_SNAPSHOTS=all' : "run it with the addon's option snapshots: 'all'";
  return `This run has no screens. They are kept after a failure or a finding. To keep them always, ${how}.`;
}

function Timeline({ slot, result }: { slot: TraceSlot; result: Result }) {
  const stored = use(loadTrace(slot));
  const trace = useMemo(() => {
    // The events of these findings are in the trace of the test that they were seen in, or of a trial.
    const isElsewhere = ({ seenIn, trial }: ListedFinding): boolean => !!seenIn || (!!trial && trial.slot !== slot);
    const blamed = result.findings.filter(isElsewhere).map((finding) => ({ ...finding, events: [] }));
    return { ...stored, findings: [...stored.findings, ...blamed] };
  }, [stored, result, slot]);
  const hint = howToGetScreens(trace);
  return <TraceView trace={trace}>{hint && <p className="report-hint">{hint}</p>}</TraceView>;
}

export function StoryPage({ result, results }: { result: Result; results: readonly Result[] }): ReactElement {
  const { story, variant, status, findings } = result;
  // After a sweep alone, its trial is the only run of the story that there is.
  const slot = result.slot ?? findings.find(({ trial }) => trial)?.trial?.slot;
  const editOf = ({ rule, events }: Finding) =>
    findings.find((listed) => listed.rule === rule && listed.events[0] === events[0])?.edit;
  const later = new Map(findings.flatMap(({ seenIn }) => (seenIn ? [[storyLink(seenIn), seenIn.story] as const] : [])));
  const link = storyLink(result);
  const culprits = results.filter((other) => other.findings.some(({ seenIn }) => seenIn && storyLink(seenIn) === link));
  const intro = later.size + culprits.length > 0 && (
    <div className="report-intro">
      {[...later].map(([href, other]) => (
        <p key={href}>
          Work from here went on after the end. See it in the timeline of <a href={href}>{storyName(other)}</a>.
        </p>
      ))}
      {culprits.map((other) => (
        <p key={storyLink(other)}>
          Work from <StoryLink result={other} /> landed here, so that is the one to repair.
        </p>
      ))}
    </div>
  );
  const isVictim = status === 'clean' && culprits.length > 0;
  return (
    <Page
      name={story.name}
      place={story.title + (variant ? ` (${variant})` : '')}
      aside={
        isVictim ? (
          <span className="report-badge" data-tone="accepted">
            not at fault
          </span>
        ) : (
          <StatusBadge status={status} />
        )
      }
      intro={intro}
    >
      {slot === undefined ? (
        <p className="report-notice">Its own trace is not among the results.</p>
      ) : (
        <EditContext.Provider value={editOf}>
          <Timeline slot={slot} result={result} />
        </EditContext.Provider>
      )}
    </Page>
  );
}
