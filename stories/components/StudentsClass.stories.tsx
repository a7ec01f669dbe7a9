import type { Meta } from '@storybook/react';
import { StudentsClass } from '../../components/StudentsClass';
import { longTimeouts } from '../long-timeouts';
import { students } from '../server/handlers';

/** The stories of `Students`, unchanged, on a class. The updates are now of type `class`, with the same verdicts. */
const meta = {
  title: 'Components/StudentsClass',
  component: StudentsClass,
  parameters: { msw: { handlers: [students] } },
  beforeEach: longTimeouts,
} satisfies Meta<typeof StudentsClass>;
export default meta;

export { Many, One, Zero, NoneAtFirst, FilterRemovesRow, FilterIsSent } from './Students.stories';
