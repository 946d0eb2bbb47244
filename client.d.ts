// Types for the module that ipojo's bundler plugins provide: /// <reference types="ipojo/client" />

declare module 'virtual:ipojo' {
  /** Every component and instance of the project, for `container.install(app)`. */
  const app: import('ipojo').Application;
  export default app;
}
