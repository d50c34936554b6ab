// Preloaded: the calendar jumps by CLOCK_JUMP_DAYS as soon as the run has said that it is running.
const RealDate = Date;
let offset = 0;

globalThis.Date = class extends RealDate {
  constructor(...parts) {
    super(...(parts.length > 0 ? parts : [RealDate.now() + offset]));
  }

  static now() {
    return RealDate.now() + offset;
  }
};

const write = process.stderr.write.bind(process.stderr);
process.stderr.write = (text) => {
  offset = Number(process.env.CLOCK_JUMP_DAYS) * 86_400_000;
  return write(text);
};
