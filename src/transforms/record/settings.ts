/** Something that a project tells the library once, for all classes. A record tests it as `setting.NAME`. */
export type Setting =
  | {
      /** The option of the setting's name, in an object given to one of these exports. */
      givenTo: readonly string[];
      /** A framework or a configuration file may hand the options over, in a call that the project does not make. */
      indirectly?: boolean;
      /** Nearly every project gives it, so it is unknown, and not absent, where it cannot be read. */
      expected?: boolean;
    }
  /** It is true if the project calls this export anywhere. */
  | { shownBy: string }
  /** It is true if the project writes this option only as `false`, and has none of some names. */
  | { turnsOff: string; without: readonly string[] };
