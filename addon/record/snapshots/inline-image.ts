/** Enough for icons and avatars. A photo would be slow to encode, and would use up the snapshots' size budget. */
const MAX_PIXELS = 512 * 512;

/** A small image that has loaded from `src`, as a data URL, so that it shows in a report with no network. */
export function inlineImage(image: HTMLImageElement, src: string): string | undefined {
  const { naturalWidth: width, naturalHeight: height } = image;
  const fits = width > 0 && width * height <= MAX_PIXELS;
  if (!fits || !image.complete || image.getAttribute('src') !== src || src.startsWith('data:')) return undefined;
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  try {
    canvas.getContext('2d')?.drawImage(image, 0, 0, width, height);
    return canvas.toDataURL('image/webp', 0.9);
  } catch {
    // The image comes from another origin, which does not allow reading it.
    return undefined;
  }
}
