export const mocks = {};
