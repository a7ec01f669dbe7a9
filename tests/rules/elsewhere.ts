// Code that lies outside the stories' file.

export const pause = (ms: number) => new Promise((wake) => setTimeout(() => wake(), ms));

export const defer = (work: () => void, ms: number) => void setTimeout(() => work(), ms);

export const every = (work: () => void, ms: number) => void setInterval(work, ms);

export const useless = { flush() {} };

export const track = () => void setTimeout(useless.flush, 60_000);

export const fakeLoad = (ms: number) => new Promise((answer) => setTimeout(() => answer([{ name: 'Fern' }]), ms));

export const drafts = {
  saved: 0,
  async save() {
    await pause(20);
    await pause(20);
    drafts.saved++;
  },
};

export async function seed() {
  await pause(20);
  drafts.saved = 0;
}
