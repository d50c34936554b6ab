// Streaming videos (Hash Code 2017, qualification): fill caches with videos, to save as much waiting as can be.
// The objective is the contest's score before it is rounded down. Answer: a count, then lines `cache videos...`.
import { defineModel, subset } from 'ratchet-opt';

export default defineModel({
  goal: 'maximize',

  readInput(reader) {
    const [videos, endpointCount, requestCount, caches, room] = reader.integers(5, 'a count', 1, 1e6);
    const sizes = reader.integers(videos, 'a size', 1, 1e6);
    // Each endpoint's caches, the one that saves most first.
    const endpoints = Array.from({ length: endpointCount }, () => {
      const far = reader.integer('a latency', 1, 1e6);
      return Array.from({ length: reader.integer('a count of caches', 0, caches) }, () => ({
        cache: reader.integer('a cache', 0, caches - 1),
        saving: Math.max(far - reader.integer('a latency', 0, 1e6), 0),
      })).sort((one, other) => other.saving - one.saving);
    });
    const requests = Array.from({ length: requestCount }, () => ({
      video: reader.integer('a video', 0, videos - 1),
      links: endpoints[reader.integer('an endpoint', 0, endpointCount - 1)],
      count: reader.integer('a count of requests', 1, 1e6),
    }));
    return { videos, caches, room, sizes, requests };
  },

  // Item video * caches + cache of the subset says that the cache holds the video.
  shape: ({ videos, caches }) => subset(videos * caches),

  readAnswer({ videos, caches }, reader) {
    const holds = new Uint8Array(videos * caches);
    const seen = new Set<number>();
    for (let left = reader.integer('the number of caches', 0, caches); left > 0; left--) {
      const cache = reader.integer('a cache', 0, caches - 1);
      if (seen.size === seen.add(cache).size) reader.fail(`cache ${cache} comes twice`);
      for (const video of reader.restOfLine().integers('a video', 0, videos - 1))
        if (holds[video * caches + cache]++) reader.fail(`video ${video} comes twice`);
    }
    return holds;
  },

  writeAnswer({ caches }, holds) {
    const lines = Array.from({ length: caches }, (_, cache) => [cache]);
    holds.forEach((flag, item) => flag && lines[item % caches].push(Math.floor(item / caches)));
    return `${caches}\n${lines.map((line) => `${line.join(' ')}\n`).join('')}`;
  },

  model({ videos, caches, room, sizes, requests }, holds, model) {
    const scale = 1000 / requests.reduce((sum, { count }) => sum + count, 0);
    model.add('time saved', requests, ({ video, links, count }) => {
      for (const { cache, saving } of links) if (holds(video * caches + cache)) return scale * count * saving;
      return 0;
    });
    const byCache = { items: videos * caches, groups: caches, groupOf: (item: number) => item % caches };
    const used = model.sum(byCache, (item) => (holds(item) ? sizes[Math.floor(item / caches)] : 0));
    model.atMost('room', caches, used, room);
  },

  score: { of: (_, saved) => Math.floor(saved) },
});
