import { Fragment, type ReactElement } from 'react';
import { VERDICTS } from '../trace/verdict';
import css from './legend.css?inline';
import { useStylesheet } from './use-stylesheet';
import { VerdictLabel } from './VerdictLabel';
import { VERDICT_KEY } from './verdicts';

export const VerdictMeanings = (): ReactElement => (
  <dl>
    {VERDICTS.map((verdict) => (
      <Fragment key={verdict}>
        <dt>
          <VerdictLabel verdict={verdict} />
        </dt>
        <dd>{VERDICT_KEY[verdict].meaning}</dd>
      </Fragment>
    ))}
  </dl>
);

/** Explains the verdicts and the keyboard shortcuts. */
export function Legend(): ReactElement {
  useStylesheet(css);
  return (
    <div className="atl-legend">
      <VerdictMeanings />
      <p className="atl-muted">
        Select an event to see its cause. <kbd>←</kbd> <kbd>→</kbd> step through the screens, <kbd>,</kbd> <kbd>.</kbd>{' '}
        through their commits, and <kbd>Esc</kbd> returns. <kbd>Ctrl</kbd> with the wheel zooms the lanes, and dragging
        pans them.
      </p>
    </div>
  );
}
