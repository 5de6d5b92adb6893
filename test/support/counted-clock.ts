/**
 * Until the test ends, the clock moves only when it is read, and by the same step each time. Work under a time limit
 * then goes the same way on every machine.
 */
export function countClockReadings(t, readingsPerSecond) {
  let now = Date.now();
  t.mock.method(Date, 'now', () => (now += 1000 / readingsPerSecond));
}
