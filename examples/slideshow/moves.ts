import type { Random } from 'ratchet-opt';
import { type Album, interest, type Slide } from './rules.js';

export function moves(album: Album, slides: Slide[], random: Random) {
  const link = (left: number, right: number) =>
    left < 0 || right === slides.length ? 0 : interest(album, slides[left], slides[right]);
  const around = (place: number) => link(place - 1, place) + link(place, place + 1);

  let first = 0;
  let last = 0;
  const choose = () => {
    const one = random.below(slides.length);
    const other = random.below(slides.length);
    first = Math.min(one, other);
    last = Math.max(one, other);
  };
  const swapPhotos = () => {
    [slides[first][0], slides[last][0]] = [slides[last][0], slides[first][0]];
  };

  return {
    reverse: {
      delta() {
        choose();
        if (first === last) return NaN;
        return link(first - 1, last) + link(first, last + 1) - link(first - 1, first) - link(last, last + 1);
      },
      apply() {
        for (; first < last; first++, last--) [slides[first], slides[last]] = [slides[last], slides[first]];
      },
    },
    swap: {
      make() {
        choose();
        // Neighbours share a link, which `around` would count twice.
        if (last - first < 2 || slides[first].length !== slides[last].length) return NaN;
        if (random.fraction() < 0.5) slides[first].reverse(); // so that either photo of a pair can move
        const before = around(first) + around(last);
        swapPhotos();
        return around(first) + around(last) - before;
      },
      undo: swapPhotos,
    },
  };
}
