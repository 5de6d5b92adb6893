interface Point {
  readonly x: number;
  readonly y: number;
}

/**
 * How far to move each mark sideways, so that marks of this size at about the same height stand side by side. A run of
 * them stays centred on where it belongs. (Plot's own dodge takes over the other axis, and both hold data here.)
 */
export function sidewaysShifts(marks: readonly Point[], size: number): number[] {
  const shifts = marks.map(() => 0);
  const mean = (run: readonly number[]): number => run.reduce((sum, mark) => sum + marks[mark].x, 0) / run.length;
  const levels: number[][] = [];
  for (const mark of [...marks.keys()].sort((a, b) => marks[a].y - marks[b].y)) {
    const level = levels.at(-1);
    if (level !== undefined && marks[mark].y - marks[level.at(-1)!].y < size) level.push(mark);
    else levels.push([mark]);
  }
  for (const level of levels) {
    const runs: number[][] = [];
    for (const mark of level.sort((a, b) => marks[a].x - marks[b].x || a - b)) {
      let run = [mark];
      while (runs.length > 0 && mean(run) - mean(runs.at(-1)!) < (size * (run.length + runs.at(-1)!.length)) / 2) {
        run = [...runs.pop()!, ...run];
      }
      runs.push(run);
    }
    for (const run of runs) {
      run.forEach((mark, at) => (shifts[mark] = mean(run) + size * (at - (run.length - 1) / 2) - marks[mark].x));
    }
  }
  return shifts;
}
