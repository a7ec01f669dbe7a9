export const text = 'Done';
