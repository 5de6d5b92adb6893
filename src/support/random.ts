/** Draws from [0, 1). */
export type Random = () => number;

/**
 * The small fast counting generator (sfc32). Work that may run on any thread takes a `stream` of its own, such as
 * its run number, so that results depend on the seed alone.
 */
export function seededRandom(seed: number, stream = 0): Random {
  let a = seed | 0;
  let b = stream | 0;
  let c = Math.floor(seed / 2 ** 32) ^ 0x9e3779b9;
  let counter = 1;
  const next = (): number => {
    const output = (((a + b) | 0) + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + output) | 0;
    return (output >>> 0) / 2 ** 32;
  };
  // Neighbouring seeds start alike; a few rounds take them apart.
  for (let round = 0; round < 15; round++) next();
  return next;
}
