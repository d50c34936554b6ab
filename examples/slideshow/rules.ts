import { InvalidAnswer, type NumberReader } from 'ratchet-opt';

export type Album = ReturnType<typeof readInput>;
/** One horizontal photo, or two vertical ones. */
export type Slide = number[];

export function readInput(reader: NumberReader) {
  const tagNumbers = new Map<string, number>();
  const numberOf = (tag: string) => tagNumbers.get(tag) ?? tagNumbers.set(tag, tagNumbers.size).size - 1;
  const photos = Array.from({ length: reader.integer('the number of photos', 1, 1e5) }, (_, photo) => photo);
  const isVertical: boolean[] = [];
  const tags: number[][] = [];
  for (const photo of photos) {
    isVertical[photo] = reader.word('H or V') === 'V';
    const length = reader.integer('the number of tags', 1, 100);
    tags[photo] = Array.from({ length }, () => numberOf(reader.word('a tag')));
  }
  return { photos, isVertical, tags, marks: new Uint8Array(tagNumbers.size) };
}

export function readAnswer({ photos, isVertical }: Album, reader: NumberReader): Slide[] {
  const shown = new Set<number>();
  return Array.from({ length: reader.integer('the number of slides', 1, photos.length) }, () => {
    const slide = reader.line('a slide').integers('a photo', 0, photos.length - 1);
    const kinds = slide.map((photo) => (isVertical[photo] ? 'V' : 'H')).join('');
    if (kinds !== 'H' && kinds !== 'VV') throw new InvalidAnswer('slide', `[${slide}] is no slide`);
    for (const photo of slide) {
      if (shown.has(photo)) throw new InvalidAnswer('repeated', `photo ${photo} comes twice`);
      shown.add(photo);
    }
    return slide;
  });
}

export function writeAnswer(_: Album, slides: Slide[]): string {
  return `${slides.length}\n${slides.map((slide) => `${slide.join(' ')}\n`).join('')}`;
}

/** Marks each tag 1 if only the left slide has it, 2 if only the right, 3 if both; then counts and clears. */
export function interest({ tags, marks }: Album, left: Slide, right: Slide): number {
  for (const photo of left) for (const tag of tags[photo]) marks[tag] |= 1;
  for (const photo of right) for (const tag of tags[photo]) marks[tag] |= 2;
  const counts = [0, 0, 0, 0];
  for (const slide of [left, right])
    for (const photo of slide)
      for (const tag of tags[photo]) {
        counts[marks[tag]]++;
        marks[tag] = 0;
      }
  return Math.min(counts[1], counts[2], counts[3]);
}

export function judge(album: Album, slides: Slide[]): number {
  if (slides.length === 0) throw new InvalidAnswer('empty', 'there is no slide');
  let sum = 0;
  for (let at = 1; at < slides.length; at++) sum += interest(album, slides[at - 1], slides[at]);
  return sum;
}

/** Shows photos in this order, each vertical one together with the next vertical one. */
export function toSlides({ isVertical }: Album, order: number[]): Slide[] {
  const slides: Slide[] = [];
  const waiting: number[] = [];
  for (const photo of order) {
    if (!isVertical[photo]) slides.push([photo]);
    else if (waiting.push(photo) === 2) slides.push(waiting.splice(0));
  }
  return slides;
}
