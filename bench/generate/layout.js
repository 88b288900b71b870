import { BASES, FAULTY, modelsModule, serviceModule } from "./templates.js";

export const FAULTY_FILE = "src/faulty.ts";

const FILES_PER_FOLDER = 50;
const SERVICE_EVERY = 4;

const moduleName = (index) => `feature${Math.floor(index / FILES_PER_FOLDER)}/module${index}`;

/**
 * Yields `[path, text]` for `size` files (at least the two fixed ones). A file depends only on its
 * index, and imports only close neighbours, so ten times the files is ten times the work.
 */
export function* generateFiles(size) {
  yield ["src/bases.ts", BASES];
  yield [FAULTY_FILE, FAULTY];
  for (let index = 0; index < size - 2; index++) {
    const place = index % SERVICE_EVERY;
    const previous = place === 0 ? undefined : { index: index - 1, specifier: `../${moduleName(index - 1)}.js` };
    const template = place === SERVICE_EVERY - 1 ? serviceModule : modelsModule;
    yield [`src/${moduleName(index)}.ts`, template(index, previous)];
  }
}
