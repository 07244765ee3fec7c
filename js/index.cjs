// As with elkjs, `require` gives the class itself.
const all = require("./dist/cjs/index.js");

module.exports = Object.assign(all.default, all);
