// Empty containers of the peers. Each is imported only by the process that measures it.

export async function newInversify(options) {
  const { Container } = await import('inversify');
  return new Container(options);
}

export async function importTsyringe() {
  await import('reflect-metadata');
  return import('tsyringe');
}

/** The classic injection mode is the one that awilix recommends for Node, as the faster. */
export async function newAwilix() {
  const { createContainer, InjectionMode } = await import('awilix');
  return createContainer({ injectionMode: InjectionMode.CLASSIC });
}

export async function newCordis() {
  const { Context } = await import('cordis');
  const context = new Context();
  context.on('internal/error', (error) => {
    console.error(error);
    process.exit(1);
  });
  await context.start();
  return context;
}

/** Names each of `contenders` once for each of `variants`, which it is given as its argument. */
export function inVariants(contenders, variants) {
  return Object.fromEntries(
    Object.entries(variants).flatMap(([label, variant]) =>
      Object.entries(contenders).map(([name, run]) => [`${name}, ${label}`, () => run(variant)]),
    ),
  );
}

/** ipojo's figure over the best of the peers that finished. */
export function againstFastestPeer(contenders, label, figure) {
  return (of) => {
    const peers = Object.keys(contenders).filter((name) => name !== 'ipojo');
    const finished = peers.map((name) => of(`${name}, ${label}`, figure)).filter(Number.isFinite);
    return finished.length ? of(`ipojo, ${label}`, figure) / Math.min(...finished) : NaN;
  };
}
