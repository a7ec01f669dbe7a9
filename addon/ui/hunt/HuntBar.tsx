import type { ReactElement, ReactNode } from 'react';
import { describeOutcome } from '../../hunt/progress';
import type { Outcome } from '../../hunt/search';
import { useStylesheet } from '../use-stylesheet';
import css from './hunt.css?inline';

export type HuntState = { type: 'idle' } | { type: 'hunting'; progress: string } | { type: 'done'; outcome: Outcome };

interface Props {
  state: HuntState;
  onStart(): void;
  onStop(): void;
  linkTo(schedule: string): string;
  /** Other buttons, which are shown before the hunt button. */
  children?: ReactNode;
}

function statusOf(state: HuntState): string {
  if (state.type === 'idle') return '';
  return state.type === 'hunting' ? `Hunting: ${state.progress}…` : `This story ${describeOutcome(state.outcome)}`;
}

/** The button that searches a story for races, with the search's progress and result. */
export function HuntBar({ state, onStart, onStop, linkTo, children }: Props): ReactElement {
  useStylesheet(css);
  const hunting = state.type === 'hunting';
  const outcome = state.type === 'done' ? state.outcome : undefined;
  const race = outcome?.type === 'race' ? outcome.race : undefined;
  const error = outcome?.type === 'broken' ? outcome.error : race?.error;
  return (
    <section className="atl-hunt" aria-label="Hunt" data-found={error !== undefined}>
      <div className="atl-hunt-row">
        {children}
        <button
          type="button"
          className="atl-button"
          title="Run this story under other timings, to find one that fails it"
          onClick={hunting ? onStop : onStart}
        >
          {hunting ? 'Stop hunting' : 'Hunt races'}
        </button>
        <span role="status" className={outcome ? 'atl-hunt-result' : 'atl-muted'}>
          {statusOf(state)}
        </span>
        {race && <a href={linkTo(race.schedule)}>Replay</a>}
      </div>
      {outcome?.leftOut && (
        <dl>
          <dt>Left out</dt>
          <dd>{outcome.leftOut.join('; ')}.</dd>
        </dl>
      )}
      {error !== undefined && (
        <dl>
          <dt>Error</dt>
          <dd className="atl-clip" title={error}>
            {error}
          </dd>
          {race && (
            <>
              <dt>Fix</dt>
              <dd className="atl-clip" title={race.advice}>
                {race.advice}
              </dd>
              <dt>Pin it</dt>
              <dd>
                <code>{`actTimeline: { schedule: '${race.schedule}' }`}</code>
              </dd>
            </>
          )}
        </dl>
      )}
    </section>
  );
}
