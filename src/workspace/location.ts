/** A range of a file: an absolute path, and offsets into its decoded text. */
export interface Location {
  file: string;
  start: number;
  end: number;
}

/** Replaces a range of the file that a finding is in. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export interface Fix {
  description: string;
  edits: Edit[];
}
