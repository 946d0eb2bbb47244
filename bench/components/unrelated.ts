async function increment(value: number): Promise<number> {
  return (await value) + 1;
}

export async function countTo(count: number): Promise<number> {
  let value = 0;
  for (let i = 0; i < count; i++) value = await increment(value);
  return value;
}
