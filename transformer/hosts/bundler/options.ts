/** The options of the bundler plugins. Paths start at the bundler's root folder. */
export interface PluginOptions {
  /** A tsconfig file or its folder. The default is the nearest tsconfig.json. */
  tsconfig?: string;
  /** The XML descriptor. The default is `metadata.xml` beside the tsconfig, if it exists. */
  metadata?: string;
}
