/** The little of webpack's API that the plugin uses. webpack is not a dependency. */

interface Hook<Arguments extends unknown[]> {
  tap(name: string, listener: (...parameters: Arguments) => void): void;
}

export interface Loader {
  loader: string;
  options?: { plugin?: object };
}

export interface Module {
  loaders: Loader[];
  /** Kept with the module in webpack's caches. */
  buildInfo: { ipojo?: { id: string; hash?: string } };
}

export interface LoaderContext {
  _module: Module;
}

export interface Compilation {
  errors: Error[];
  warnings: Error[];
  fileDependencies: { addAll(paths: string[]): void };
  contextDependencies: { addAll(paths: string[]): void };
  hooks: { processAssets: Hook<[]> };
  emitAsset(name: string, source: object): void;
}

interface NeedBuildHook {
  tap(name: string, listener: (module: Module) => true | undefined): void;
}

export interface Compiler {
  context: string;
  options: {
    resolve: { extensions?: string[]; extensionAlias?: Record<string, string | string[]> };
  };
  hooks: {
    thisCompilation: Hook<[Compilation]>;
    normalModuleFactory: Hook<
      [
        {
          hooks: {
            beforeResolve: Hook<[{ request: string; contextInfo: { issuer: string } }]>;
            afterResolve: Hook<[{ createData: Partial<Module> }]>;
          };
        },
      ]
    >;
  };
  webpack: {
    WebpackError: new (message: string) => Error;
    NormalModule: { getCompilationHooks(compilation: Compilation): { needBuild: NeedBuildHook } };
    sources: { RawSource: new (text: string) => object };
  };
}
