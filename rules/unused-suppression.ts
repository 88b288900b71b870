import { defineRule } from "../src/rule.js";

// The engine reports this one, since only it knows what each comment hid.
export default defineRule({
  id: "unused-suppression",
  summary: "A suppression comment hides nothing.",
  severity: "warn",
});
