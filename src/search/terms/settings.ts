/** The defaults of a walk over a model. */
export const MODEL_SETTINGS = {
  /** Prices aim for some rule to be broken for this share of the time. More crosses invalid answers more freely. */
  brokenShare: 0.9,
  /** A price rises at full pace once its rules have stayed broken for this share of a walk, and until they first hold. */
  patience: 0.05,
  /** A walk with fewer tries than this for each item keeps its rules, if it starts with them kept. */
  triesToBreakRules: 100,
  /** How far a price's logarithm could move in a whole walk, and in one adjustment. More follows sooner, but swings. */
  pricePace: 40,
  largestStep: 0.05,
  /** In each step of a price, what a broken rule's weight gains, and the share that any other loses. */
  weightRise: 1,
  weightDecay: 0.1,
  /** At a walk's start and end: the width of an extreme's guide, over a term's mean change. */
  firstSoftness: 0.5,
  lastSoftness: 0.15,
};
