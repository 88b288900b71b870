import fs from "node:fs";
import path from "node:path";
import { FieldlintError } from "../config/failure.js";
import { parseSettings } from "../config/parse-settings.js";
import { type AbsolutePath, enterPath, joinPath, relativePath } from "../config/paths.js";
import { DEFAULT_SETTINGS, SETTINGS_FILE_NAME, covers, withChoices, type Choices, type Settings } from "../config/settings.js";
import { systemReason } from "../config/wording.js";
import { SeenFolders } from "../workspace/folders.js";
import { decodeSource } from "../workspace/source-text.js";

export interface SettingsOptions extends Choices {
  cwd: AbsolutePath;
  /** The settings file for every source file, in place of the nearest one. */
  config?: string;
}

/** Finds each source file's settings, and reads each settings file once. It loads no plugin. */
export class SettingsFinder {
  /** The settings of the current folder. */
  readonly root: Settings;
  private readonly byFolder = new Map<string, Settings | undefined>();

  constructor(
    private readonly options: SettingsOptions,
    private readonly seen = new SeenFolders(),
  ) {
    const { cwd, config } = options;
    this.root = (config === undefined ? this.nearest(cwd) : this.read(enterPath(cwd, config))) ?? withChoices(DEFAULT_SETTINGS, options);
  }

  settingsFor(file: string): Settings {
    return (this.options.config === undefined ? this.nearest(path.dirname(file)) : undefined) ?? this.root;
  }

  /** What the current folder's settings exclude stays out, whatever settings lie inside it. */
  isChecked(file: string): boolean {
    return !this.root.excludes(file) && covers(this.settingsFor(file), file);
  }

  private nearest(folder: string): Settings | undefined {
    if (!this.byFolder.has(folder)) {
      const parent = path.dirname(folder);
      this.byFolder.set(folder, this.ownSettings(folder) ?? (parent === folder ? undefined : this.nearest(parent)));
    }
    return this.byFolder.get(folder);
  }

  private ownSettings(folder: string): Settings | undefined {
    if (this.seen.surelyLacks(folder, SETTINGS_FILE_NAME)) return undefined;
    const file = joinPath(folder, SETTINGS_FILE_NAME);
    return fs.existsSync(file) ? this.read(file) : undefined;
  }

  private read(file: string): Settings {
    const shownAs = relativePath(this.options.cwd, file) || ".";
    let bytes: Buffer;
    try {
      bytes = fs.readFileSync(file);
    } catch (error) {
      throw new FieldlintError(`Cannot read the settings file '${shownAs}': ${systemReason(error)}.`);
    }
    return withChoices(parseSettings(decodeSource(bytes).text, file, shownAs), this.options);
  }
}
