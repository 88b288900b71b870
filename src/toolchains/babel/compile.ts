import { isJavaScript } from "../../workspace/sources.js";
import type { Version } from "../../workspace/versions.js";
import { agreed, NATIVE } from "../emit.js";
import { isFrom } from "../record.js";
import type { Surroundings } from "../surroundings.js";
import { type Compilation, unmeasured, versionedName } from "../use.js";
import { type BabelRun, babelOptionsOf } from "./configs.js";
import { adviceFor, emitOfSteps, hasLegacyDecorators, lowersFields, stepsFor } from "./pipeline.js";
import { type Pipelines, type PresetRecord, PRESETS, type Step } from "./presets.js";
import { pipelinesOfPreset, stepsOfPlugin } from "./steps.js";

/** Those of Babel's packages that share its version, the surest first. */
const BABEL_PACKAGES = ["@babel/core", "@babel/preset-typescript", "@babel/preset-env", "@babel/cli"];
const MEASURED_MAJORS = [7, 8];
const LATEST_SEVEN: Version = [7, 29];

function versionAmong(around: Surroundings, names: readonly string[], folder: string): Version | undefined {
  const declared = names.filter((name) => around.declares(name, folder));
  return [...declared, ...names].map((name) => around.version(name, folder)).find(Boolean);
}

function frameworkPipelines(record: PresetRecord, version: Version | undefined): { pipelines: Pipelines; doubt?: string } {
  const { releases, unmeasuredFrom, name } = record;
  if (!version) return { pipelines: releases.flatMap(({ pipelines }) => pipelines) };
  const release = releases.find(({ since }) => isFrom(version, since));
  const isMeasured = release && !isFrom(version, unmeasuredFrom);
  return {
    pipelines: (release ?? releases.at(-1)!).pipelines,
    doubt: isMeasured ? undefined : unmeasured(`the preset of ${name}`, version),
  };
}

const followedBy = (firsts: Pipelines, seconds: Pipelines): Pipelines =>
  firsts.flatMap((first) => seconds.map((second) => [...first, ...second]));

/** A project with legacy decorators works only if its fields are lowered, so the other possibilities are not the real one. */
function working(pipelines: Step[][]): Step[][] {
  const able = pipelines.filter((steps) => !hasLegacyDecorators(steps) || lowersFields(steps));
  return able.length > 0 ? able : pipelines;
}

/** What Babel makes of a file. Nothing for TypeScript that its config cannot compile. */
export function byBabel(around: Surroundings, run: BabelRun): Compilation | undefined {
  const { folder, file } = run;
  const { plugins, presets, targets, assumesAssign, configs } = babelOptionsOf(around, run);
  const framework = PRESETS.find(({ names }) => presets.some(({ name }) => names.includes(name)));
  const installed = framework ? undefined : versionAmong(around, BABEL_PACKAGES, folder);
  const babel = installed ?? LATEST_SEVEN;
  const hasBrowserslist =
    around.manifest(folder).at("browserslist").exists || !!around.findAbove(folder, [".browserslistrc", "browserslist"]);
  const own = framework && frameworkPipelines(framework, versionAmong(around, framework.packages, folder));

  // Babel runs the plugins in order, and then the presets in reverse.
  const ofPresets = presets
    .toReversed()
    .map((item) =>
      own && framework.names.includes(item.name) ? own.pipelines : pipelinesOfPreset(item, { babel, targets, hasBrowserslist }),
    );
  const javascript = isJavaScript(file);
  const all = ofPresets.reduce(followedBy, [plugins.flatMap((plugin) => stepsOfPlugin(plugin, babel))]);
  const pipelines = working(all.map((pipeline) => stepsFor(pipeline, javascript)));
  if (!javascript && !pipelines[0].some(({ does }) => does === "typescript")) return undefined;

  const name = framework?.name ?? versionedName("Babel", installed);
  if (pipelines.every((steps) => steps.length === 0)) return { name, emit: NATIVE, configs };
  const emits = pipelines.map((steps) => emitOfSteps(steps, assumesAssign));
  const sure = agreed(emits);
  const isDecided = sure.bare !== undefined && sure.initialized !== undefined;
  return {
    name,
    emit: isDecided ? sure : { ...emits[0], declared: sure.declared },
    configs,
    doubt: own?.doubt ?? (framework ? undefined : doubtAbout(installed)) ?? (isDecided ? undefined : "that depends on Babel's targets"),
    advice: framework || javascript ? undefined : { ...adviceFor(pipelines[0], installed?.[0]), onlyBareFields: true },
  };
}

function doubtAbout(version: Version | undefined): string | undefined {
  if (!version) return "nothing tells the version of Babel";
  return MEASURED_MAJORS.includes(version[0]) ? undefined : unmeasured("Babel", version);
}
