// `node:path` as it is on Windows, with the current folder that the test chose.
import path from "node:path";

const { WINDOWS_CWD } = process.env;
const resolve = (...parts) => path.win32.resolve(WINDOWS_CWD, ...parts);

export default {
  ...path.win32,
  resolve,
  relative: (from, to) => path.win32.relative(resolve(from), resolve(to)),
  posix: { ...path.posix, resolve: (...parts) => path.posix.resolve(WINDOWS_CWD.slice(2).replaceAll("\\", "/"), ...parts) },
};
