/** The properties in which web frameworks hand over what a client sent, as plain objects. */
export const REQUEST_VALUES: readonly string[] = ["body", "payload"];
