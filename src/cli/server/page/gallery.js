// Examples, from the paper's on.

const PAPER = "ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)";

/** @type {[string, Partial<import("./view.js").View>][]} */
export const GALLERY = [
  ["The paper's example: infinite", { expression: PAPER, word: "aaa", depth: "2" }],
  ["The same, graded: seven states", { expression: PAPER, word: "aab", support: "gradcomb" }],
  ["A later factor freezes it again", { expression: `${PAPER}.c*`, word: "aac", support: "gradcomb", depth: "2" }],
  ["Binary numbers", { expression: "(a+b)*.b.([2]*>a+[2]*>b)*", word: "babb" }],
  ["Brzozowski beside Antimirov", { expression: "(a+b)*.a.(a+b){2}", word: "abb", support: "maybe" }],
  ["Without identities", { expression: "a*.a*", word: "aa", support: "maybe", identities: "trivial", depth: "4" }],
  ["Intersection and complement", { expression: "(a+b)*.a&Not((a+b)*.b.b.(a+b)*)", word: "aba", support: "maybe" }],
  ["Cheapest paths", { expression: "([1]*>a+[3]*>b+[2]*>(a.b))*", word: "abab", weights: "tropical" }],
  ["A function of your own", { expression: "Cap(a*.a*,(a+b)*)", word: "aaaa", define: "Cap(x,y)=min(x,3)*y", support: "gradcomb" }],
  ["A regex", { expression: "\\w+@\\w+\\.com", word: "me@x.com", syntax: "regex", support: "set" }],
];
