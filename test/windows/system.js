// `node:fs`, git and the compiler as they answer on Windows. Drive C is a folder named `C:` in the process's real folder.
import childProcess from "node:child_process";
import fs from "node:fs";
import path from "./path.js";

const disk = fs.realpathSync(".");
const isOnDrive = (file) => typeof file === "string" && /^[a-z]:/i.test(file);

/** Either kind of slash, and any case, leads to a file. */
function onDisk(file) {
  if (!isOnDrive(file)) return file;
  return path
    .resolve(file)
    .split("\\")
    .reduce((folder, name) => {
      const names = fs.existsSync(`${folder}/.`) ? fs.readdirSync(folder) : [];
      return `${folder}/${names.find((own) => own.toLowerCase() === name.toLowerCase()) ?? name}`;
    }, disk);
}

const { spawn, spawnSync } = childProcess;

childProcess.spawn = (compiler, args, options) =>
  spawn(
    compiler,
    args.map((argument) => argument.replace("CaseSensitiveFileNames=true", "CaseSensitiveFileNames=false")),
    options,
  );

/** Git answers with forward slashes and the case on disk. */
childProcess.spawnSync = (git, args, options) => {
  const result = spawnSync(git, args, { ...options, cwd: onDisk(options.cwd) });
  return args.includes("rev-parse") ? { ...result, stdout: Buffer.from(result.stdout.toString().replaceAll(`${disk}/`, "")) } : result;
};

const translated = Object.entries(fs)
  .filter(([name]) => name.endsWith("Sync"))
  .map(([name, call]) => [name, (file, ...rest) => call(onDisk(file), ...(name === "renameSync" ? rest.map(onDisk) : rest))]);

/** Only the native call corrects the case. */
const realpathSync = Object.assign((file) => path.resolve(file), {
  native: (file) => path.resolve(fs.realpathSync(onDisk(file)).slice(disk.length + 1)),
});

export default { ...fs, ...Object.fromEntries(translated), realpathSync };
