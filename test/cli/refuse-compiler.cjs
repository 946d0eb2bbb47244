process.on('exit', () => {
  const isCompiler = (path) => /node_modules[\\/](typescript|@?ts-morph)[\\/]/.test(path);
  if (Object.keys(require.cache).some(isCompiler)) process.exitCode = 99;
});
