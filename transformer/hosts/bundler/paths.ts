export const isTypeScript = (path: string): boolean => /(?<!\.d)\.([cm]?ts|tsx)$/.test(path);

/** The file behind a module's id, if it is a script that is imported as code. */
export function scriptOf(id: string): string | undefined {
  const [path = '', query = ''] = id.split('?');
  const isAsset = /(^|&)(raw|url|worker|sharedworker)(&|$)/.test(query);
  return /\.[cm]?[jt]sx?$/.test(path) && !path.includes('\0') && !isAsset ? path : undefined;
}
