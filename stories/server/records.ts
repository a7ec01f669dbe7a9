import type { Post, User } from '../../components/api';

export const POSTS: Post[] = [
  { id: 1, title: 'Reading the tide tables', summary: 'When to launch, and when to stay ashore.' },
  { id: 2, title: 'Five knots worth knowing', summary: 'From the bowline to the rolling hitch.' },
  { id: 3, title: 'A night at anchor', summary: 'What to check before you sleep.' },
];

export const USERS: User[] = [
  { id: 1, name: 'Ada Park', role: 'Navigator' },
  { id: 2, name: 'Ben Okafor', role: 'Engineer' },
  { id: 3, name: 'Cleo Marsh', role: 'Skipper' },
];

export const READINGS: Record<string, string> = { wind: '14 knots', tide: '3.2 m', visibility: '9 miles' };

export const STUDENTS = ['Ada Park', 'Adam Novak', 'Cleo Marsh'];
