// The panel and the story share one thread. Time that the panel takes to draw is lost to a play function's timeouts.

/** After each drawing, the story gets this many times as long to itself. */
const STORY_SHARE = 10;
/** However slow the page is, the panel should not look frozen. */
const LONGEST_PAUSE = 2_000;

interface Paced {
  /** Draws now, or after the pause that the last drawing has earned. */
  soon(): void;
  now(): void;
}

/** Calls `draw` less often the longer it takes. */
export function paced(draw: () => void): Paced {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isDue = false;

  function resume(): void {
    timer = undefined;
    if (isDue) now();
  }

  function now(): void {
    clearTimeout(timer);
    isDue = false;
    const began = performance.now();
    // React renders after `draw` has returned, so the time is taken in the next task.
    timer = setTimeout(() => {
      timer = setTimeout(resume, Math.min(STORY_SHARE * (performance.now() - began), LONGEST_PAUSE));
    });
    draw();
  }

  return { now, soon: () => (timer === undefined ? now() : void (isDue = true)) };
}
