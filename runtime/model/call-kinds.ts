/** What the build knows of a call on a service, as bits. Woven code holds these numbers. */

/** The result may be a promise, or another thenable. */
export const PROMISE = 1;
/** The result, once awaited, may be a stream, an async iterable or a disposable. */
export const HANDLE = 2;
/** One of its properties may be. */
export const HANDLE_INSIDE = 4;
/** The last argument may be an error-first callback. */
export const CALLBACK = 8;
/** The result has methods that begin work for the service, as a builder or a connection does. */
export const PART = 16;
/** Every overload returns a promise, so the call can wait for a provider. */
export const CAN_WAIT = 32;
/** The result is a promise of a web stream. */
export const WEB_STREAM = 64;

/** The caller subscribes to the promise at once. */
export const SUBSCRIBED = 128;
/** The caller goes on without waiting for it. */
export const ASIDE = 256;
/** The caller throws it away. */
export const DROPPED = 512;
/** The caller's flow lasts as long as the work, so a service that it pins needs no following. */
export const OUTLASTED = 1024;
/** It goes straight to the engine, as in an `await`, which uses only its `then`. */
export const AWAITED = 2048;
