import { defineRule } from "../src/rule.js";

export default defineRule({
  id: "extra-argument",
  summary: "A call passes more arguments than the class has fields.",
  checkCall({ callee, extra }, report) {
    if (!extra) return;
    const { location, takes, given } = extra;
    report({
      message: `${callee}() takes at most ${takes} ${takes === 1 ? "argument" : "arguments"} but is given ${given}, so no field gets this one.`,
      primary: location,
      help: "Remove it, or add a field for it. 'fieldlint explain' shows the signature.",
    });
  },
});
