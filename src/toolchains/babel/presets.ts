import type { Version } from "../../workspace/versions.js";

/** What one Babel plugin does to a class. Babel runs them in order, so the order decides. */
export type Step =
  /** Strips types, and with them each field that has no initializer, unless it `keepsFields`. */
  | { does: "typescript" | "flow"; keepsFields?: boolean; only?: "typescript" | "javascript" }
  | { does: "decorators"; legacy: boolean; only?: "typescript" }
  /** Moves fields into the constructor. */
  | { does: "fields"; loose?: boolean; only?: undefined }
  | { does: "metadata"; only?: undefined };

/** The pipelines of which one is the real one. There are several where the caller or the targets choose. */
export type Pipelines = readonly (readonly Step[])[];

/** A framework's preset, as the plugins that it comes down to. */
export interface PresetRecord {
  name: string;
  /** What a config calls it. */
  names: readonly string[];
  /** The packages that tell its version, the surest first. */
  packages: readonly string[];
  /** Newest first. Of several pipelines, the likeliest is first. */
  releases: readonly { since: Version; pipelines: Pipelines }[];
  unmeasuredFrom: Version;
}

const typescript: Step = { does: "typescript", only: "typescript" };
const flow: Step = { does: "flow" };
const flowInJavaScript: Step = { does: "flow", only: "javascript" };
const decorators: Step = { does: "decorators", legacy: true };
const fields: Step = { does: "fields" };
const looseFields: Step = { does: "fields", loose: true };

export const createReactApp: PresetRecord = {
  name: "Create React App",
  names: ["react-app", "react-app/prod", "react-app/dev", "react-app/test"],
  packages: ["babel-preset-react-app"],
  releases: [{ since: [9, 0], pipelines: [[flowInJavaScript, { ...decorators, only: "typescript" }, looseFields, typescript]] }],
  unmeasuredFrom: [11, 0],
};

export const reactNative: PresetRecord = {
  name: "React Native",
  names: ["@react-native", "metro-react-native-babel-preset"],
  packages: ["@react-native/babel-preset", "metro-react-native-babel-preset"],
  releases: [
    {
      since: [0, 82],
      pipelines: [
        [flow, looseFields, typescript],
        [flow, typescript],
      ],
    },
    { since: [0, 74], pipelines: [[flow, looseFields, typescript]] },
  ],
  unmeasuredFrom: [0, 87],
};

export const expo: PresetRecord = {
  name: "Expo",
  names: ["expo"],
  packages: ["babel-preset-expo", "expo"],
  releases: [
    {
      since: [59, 0],
      pipelines: [
        [flow, decorators, typescript, fields],
        [flow, decorators, typescript, looseFields],
      ],
    },
    {
      since: [55, 0],
      pipelines: [
        [decorators, flow, looseFields, typescript],
        [flow, decorators, typescript, fields],
      ],
    },
    { since: [54, 0], pipelines: [[decorators, flow, looseFields, typescript]] },
  ],
  unmeasuredFrom: [60, 0],
};

export const nextBabel: PresetRecord = {
  name: "Next.js with Babel",
  names: ["next/babel"],
  packages: ["next"],
  releases: [
    { since: [14, 2], pipelines: [[typescript, fields]] },
    {
      since: [14, 0],
      pipelines: [
        [typescript, fields],
        [fields, typescript],
      ],
    },
    { since: [12, 0], pipelines: [[fields, typescript]] },
  ],
  unmeasuredFrom: [16, 0],
};

export const PRESETS: readonly PresetRecord[] = [createReactApp, reactNative, expo, nextBabel];
