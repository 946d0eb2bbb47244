/** A fault of old compilers that would show only as a drain that times out. */
import type ts from 'typescript';
import { report, type Context } from '../context.js';

/** For a target without `for await`, their stand-in never calls the iterator's `return`. */
const FAULTY_VERSIONS = ['4.9', '5.0'];

export function checkLoweredLoop(context: Context, node: ts.Node): void {
  const { ts } = context;
  if (!ts.isForOfStatement(node) || !node.awaitModifier) return;
  const version = ts.versionMajorMinor;
  const isLowered = node.getSourceFile().languageVersion < ts.ScriptTarget.ES2018;
  if (isLowered && FAULTY_VERSIONS.includes(version))
    report(context, node, 'unclosedIterator', { version });
}
