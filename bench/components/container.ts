import { Container } from 'ipojo';

/** A container in which no fault goes unnoticed. */
export function strictContainer(): Container {
  return new Container({
    onError: (error) => void Promise.reject(error),
    onWarning: (message) => void Promise.reject(new Error(message)),
  });
}
