/** Learning when a stream ends, without reading from it or listening for its errors. */
import { afterEvents, type Members } from './taps.js';

/** Where Node keeps what `stream.finished` waits for. The standard has no such thing. */
const CLOSED = Symbol.for('nodejs.webstream.isClosedPromise');

export const isNodeStream = (value: Members): boolean =>
  typeof value.emit === 'function' && typeof (value.pipe ?? value.write) === 'function';

export const isWebStream = (value: Members): boolean =>
  typeof (value.getReader ?? value.getWriter) === 'function';

export const hasEnded = ({ destroyed, readableEnded, writableFinished }: Members): boolean =>
  !!destroyed || !!((readableEnded ?? writableFinished) && (writableFinished ?? true));

/** It inherits from another stream, as a child logger of winston does, and has no end of its own. */
export const isViewOfStream = (stream: Members): boolean =>
  ['_readableState', '_writableState'].some((key) => stream[key] && !Object.hasOwn(stream, key));

export function watchNodeStream(stream: Members, end: () => void): boolean {
  return afterEvents(stream, (event) => {
    const isOver =
      event === 'end'
        ? stream.writableFinished !== false
        : event === 'finish'
          ? stream.readableEnded !== false
          : event === 'close' || event === 'error';
    if (isOver) end();
  });
}

let showsEnds: boolean | undefined;

/** Elsewhere, only a stream that takes its place can tell when a web stream ends. */
export const canWatchInPlace = (): boolean => (showsEnds ??= CLOSED in new ReadableStream());

/** Returns what is being watched, if anything is. */
export function watchWebStream(
  stream: Members,
  end: () => void,
  canReplace: boolean,
): object | undefined {
  const closed = (stream[CLOSED] as { promise?: Promise<void> } | undefined)?.promise;
  closed?.then(end, end);
  if (closed) return stream;
  if (!canReplace || stream.locked) return undefined;
  return stream.getReader
    ? relayReads((stream as unknown as ReadableStream).getReader(), end)
    : relayWrites((stream as unknown as WritableStream).getWriter(), end);
}

function relayReads(reader: ReadableStreamDefaultReader, end: () => void): ReadableStream {
  const source: ConstructorParameters<typeof ReadableStream<unknown>>[0] = {
    start(controller) {
      reader.closed.then(end, (reason) => (controller.error(reason), end()));
    },
    async pull(controller) {
      const step = await reader.read();
      if (step.done) controller.close();
      else controller.enqueue(step.value);
    },
    cancel: (reason) => reader.cancel(reason),
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}

function relayWrites(writer: WritableStreamDefaultWriter, end: () => void): WritableStream {
  return new WritableStream({
    start(controller) {
      writer.closed.then(end, (reason) => (controller.error(reason), end()));
    },
    write: (chunk) => writer.write(chunk),
    close: () => writer.close(),
    abort: (reason) => writer.abort(reason),
  });
}
