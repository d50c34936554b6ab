import type { SolveContext } from 'ratchet-opt';
import { type Album, type Slide, toSlides } from './rules.js';

/** What a point of interest is worth, in tags used up. A lower value keeps more tags for later slides. */
const TAGS_PER_POINT = 4;

// The kinds of tag. A sum of them holds two counts: FRESH in its low byte, and COMMON in the next.
const TAKEN = 0; // in the slide being built
const FRESH = 1; // in neither that slide nor the previous one
const COMMON = 256; // in the previous slide only

/** The photos that may come next, each with the sum of its tags' kinds. */
class Candidates {
  readonly photos: number[] = [];
  readonly sums: Int32Array;
  readonly kinds: Int32Array;
  /** For each tag, the candidates that have it. */
  private readonly holders: number[][];

  constructor(private readonly album: Album) {
    this.sums = new Int32Array(album.photos.length);
    this.kinds = new Int32Array(album.marks.length).fill(FRESH);
    this.holders = Array.from(album.marks, () => []);
  }

  add(photo: number): void {
    this.photos.push(photo);
    for (const tag of this.album.tags[photo]) {
      this.holders[tag].push(photo);
      this.sums[photo] += this.kinds[tag];
    }
  }

  remove(photo: number): void {
    const removeFrom = (list: number[]) => list.splice(list.indexOf(photo), 1);
    removeFrom(this.photos);
    for (const tag of this.album.tags[photo]) removeFrom(this.holders[tag]);
  }

  setKind(tag: number, kind: number): void {
    const { sums, kinds } = this;
    const [holders, change] = [this.holders[tag], kind - kinds[tag]];
    for (let at = 0; at < holders.length; at++) sums[holders[at]] += change;
    kinds[tag] = kind;
  }
}

/** Builds the show photo by photo, taking the best of `width` unused photos each time. */
export const greedy = (width: number) => (album: Album, context: SolveContext<Slide[]>) => {
  const { photos, isVertical, tags } = album;
  const sizes = Uint8Array.from(tags, (own) => own.length);
  const candidates = new Candidates(album);
  let previous: number[] = [];
  let slide: number[] = [];
  let slideSum = 0;

  function choose(endsSlide: boolean): number {
    const { photos, sums } = candidates;
    let best = -1;
    let bestWorth = -Infinity;
    for (let at = 0; at < photos.length; at++) {
      const photo = photos[at];
      const sum = slideSum + sums[photo];
      const common = sum >> 8;
      if (TAGS_PER_POINT * common - sizes[photo] <= bestWorth) continue; // most photos share too little
      const fresh = endsSlide ? sum & 255 : common; // a second photo can still bring fresh tags
      const worth = TAGS_PER_POINT * Math.min(common, fresh, previous.length - common) - sizes[photo];
      if (worth > bestWorth) [best, bestWorth] = [photo, worth];
    }
    return best;
  }

  const verticals = photos.filter((photo) => isVertical[photo]);
  // Horizontal photos with many tags are the hardest to match, so they become candidates first.
  const horizontals = photos
    .filter((photo) => !isVertical[photo])
    .sort((one, other) => sizes[one] - sizes[other]);
  const order: number[] = [];
  for (const pool of [horizontals, verticals]) {
    for (const photo of pool.splice(-width)) candidates.add(photo);
    while (candidates.photos.length > 0) {
      if (!context.hasTime()) return undefined;
      const endsSlide = pool === horizontals || slide.length > 0;
      const photo = choose(endsSlide);
      order.push(photo);
      candidates.remove(photo);
      if (pool.length > 0) candidates.add(pool.pop()!);
      for (const tag of tags[photo]) {
        if (candidates.kinds[tag] !== TAKEN) slide.push(tag);
        slideSum += candidates.kinds[tag];
        candidates.setKind(tag, TAKEN);
      }
      if (!endsSlide) continue;
      for (const tag of previous) if (!slide.includes(tag)) candidates.setKind(tag, FRESH);
      for (const tag of slide) candidates.setKind(tag, COMMON);
      [previous, slide, slideSum] = [slide, [], 0];
    }
  }
  return toSlides(album, order);
};
