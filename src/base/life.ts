/**
 * Work that is long but has no budget to poll, such as setting up a large model, calls `show` as it goes. A searching
 * thread puts its own function here, so as not to be taken for hung.
 */
export const life: { show: () => void } = { show: () => undefined };
