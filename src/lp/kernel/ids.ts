import { Ints, none } from './memory';

let counting = none<i32>();

/** 0, 1, 2 and so on. */
export function firstIds(count: i32): Ints {
  counting = counting.withRoom(count);
  for (let id = 0; id < count; id++) counting[id] = id;
  return counting;
}
