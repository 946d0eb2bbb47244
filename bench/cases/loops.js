// The loops that drive every contender of the call cases. Each call takes the last one's result and
// goes to the next of 16 objects, so that no call can be dropped or hoisted.

export function once(callers, count) {
  let value = 0;
  for (let i = 0; i < count; i++) value = callers[i & 15].once(value);
  return value;
}

export function twice(callers, count) {
  let value = 0;
  for (let i = 0; i < count; i++) value = callers[i & 15].twice(value);
  return value / 2;
}

export async function later(callers, count) {
  let value = 0;
  for (let i = 0; i < count; i++) value = await callers[i & 15].later(value);
  return value;
}

export async function afterwards(callers, count) {
  let value = 0;
  for (let i = 0; i < count; i++) value = await callers[i & 15].afterwards(value);
  return value;
}

export function add(adders, count) {
  let value = 0;
  for (let i = 0; i < count; i++) value = adders[i & 15].add(value);
  return value;
}
