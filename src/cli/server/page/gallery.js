// Examples, from the paper's on.

import { byId } from "./dom.js";

/** @import { View } from "./view.js" */

const PAPER = "ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)";
const SCRIPT = `(declare-const x String)
(assert (str.in_re x (re.++ (re.* (str.to_re "ab")) (re.range "a" "c"))))
(assert (not (str.in_re x (re.++ re.all (str.to_re "bb")))))`;

/** @type {{topic: string, panel?: string, examples: [string, Partial<View>][]}[]} */
export const GALLERY = [
  { topic: "The paper", examples: [
    ["The paper's example: infinite", { expression: PAPER, word: "aaa", depth: "2" }],
    ["Its figure of 25 states", { expression: PAPER, word: "aaab", depth: "10", labels: "numbers" }],
    ["The same, graded: seven states", { expression: PAPER, word: "aab", support: "gradcomb" }],
    ["A later factor freezes it again", { expression: `${PAPER}.c*`, word: "aac", support: "gradcomb", depth: "2" }],
  ] },
  { topic: "Supports", examples: [
    ["One term or two", { expression: "a.b+a.c", word: "a", support: "maybe" }],
    ["Brzozowski beside Antimirov", { expression: "(a+b)*.a.(a+b){2}", word: "abb", support: "maybe", versus: "set" }],
    ["A product, term by term: multilin", { expression: "Prod(([2]*>a)*,a*)", word: "aa", support: "multilin", versus: "lincomb", depth: "4" }],
    ["Mohri's subsets: det", { expression: "[2]*>(a.b*.c)+[4]*>(a.b*.d)", word: "abd", support: "det" }],
    ["Several initial states: broken", { expression: "([2]*>a*+b*).(a+[3]*>1)", word: "aa", support: "broken" }],
    ["A word twice: capture", { expression: "(?<x>(a+b)*).c.\\k<x>", word: "abcab", support: "capture", depth: "1" }],
    ["Every way to match", { expression: "(?<x>a*).(?<y>a*)", word: "aa", support: "capture", depth: "1" }],
  ] },
  { topic: "Operators and identities", examples: [
    ["Intersection and complement", { expression: "(a+b)*.a&Not((a+b)*.b.b.(a+b)*)", word: "aba", support: "maybe" }],
    ["Shuffle", { expression: "Shuffle(a.b,a.c)", word: "aabc", weights: "nat" }],
    ["Infiltration", { expression: "Infiltrate(a.b,a.b)", word: "aab", weights: "nat" }],
    ["Reversal", { expression: "Rev(a.b*.c)", word: "cbba" }],
    ["A function of your own", { expression: "Cap(a*.a*,(a+b)*)", word: "aaaa", define: "Cap(x,y)=min(x,3)*y", support: "gradcomb" }],
    ["Without identities", { expression: "a*.a*", word: "aa", support: "maybe", identities: "trivial", depth: "4" }],
    ["Strong identities", { expression: "(a*.b)*&Not(Not((a+b)*.b))&(a*.b)*", word: "ab", support: "maybe", identities: "strong" }],
  ] },
  { topic: "Weights", examples: [
    ["Binary numbers", { expression: "(a+b)*.b.([2]*>a+[2]*>b)*", word: "babb" }],
    ["Cheapest paths: tropical", { expression: "([1]*>a+[3]*>b+[2]*>(a.b))*", word: "abab", weights: "tropical" }],
    ["Longest run of a: arctic", { expression: "(a+b)*.([1]*>a)*.(a+b)*", word: "abaab", weights: "arctic" }],
    ["Coefficients that grow as a square", { expression: "Max(a*.a*.a*,b)", word: "aaa", depth: "3" }],
  ] },
  { topic: "Notations", examples: [
    ["A regex", { expression: "\\w+@\\w+\\.com", word: "me@x.com", syntax: "regex", support: "set" }],
    ["An extended regex", { expression: "\\w+&~(\\d+)", word: "4u", syntax: "extended", support: "maybe" }],
    ["An SMT-LIB script", { expression: SCRIPT, word: "abc", syntax: "smtlib", support: "maybe", labels: "numbers" }],
    ["A warning: + is the sum", { expression: "(a|b)+c", word: "abc" }],
  ] },
  { topic: "Smaller and larger", examples: [
    ["Minimised", { expression: "(a+b)*.a.(a+b)*.a.(a+b)*", word: "aba", support: "maybe", simplify: "minimize" }],
    ["Reduced to least dimension", { expression: "(a+b)*.a.(a+b)*+(a+b)*.b.(a+b)*", word: "ab", weights: "rational", simplify: "reduce" }],
    ["A walk through 1,024 states", { expression: "(a+b)*.a.(a+b){9}", word: "abab", support: "maybe", states: "2000", labels: "numbers" }],
  ] },
  { topic: "Questions", panel: "questions-title", examples: [
    ["Is it empty?", { expression: "(a+b)*.a.a.(a+b){20}&Not((a+b)*.a.(a+b){20})", support: "set", depth: "2" }],
    ["Is one inside the other?", { expression: "a*.b*", other: "(a+b)*" }],
    ["Are they equivalent?", { expression: "(a*.b)*.a*", other: "(a+b)*", weights: "nat" }],
  ] },
  { topic: "Growth", panel: "growth-title", examples: [
    ["A recurrence", { expression: "Max(a*.a*.(b+a)*,(a+b)*.b.(a+b)*)", word: "ab", depth: "2" }],
    ["A family, on a log scale", { expression: "(a+b)*.a.(a+b){n}", word: "ab", family: "n=1..10", scale: "log", support: "maybe" }],
  ] },
];

/** @param {(example: Partial<View>) => void} visit */
export function watchGallery(visit) {
  const gallery = /** @type {HTMLSelectElement} */ (byId("gallery"));
  GALLERY.forEach(({ topic, examples }, place) => {
    const group = Object.assign(document.createElement("optgroup"), { label: topic });
    group.append(...examples.map(([title], index) => new Option(title, `${place}.${index}`)));
    gallery.append(group);
  });
  gallery.addEventListener("change", () => {
    if (!gallery.value) return;
    const [place, index] = gallery.value.split(".").map(Number);
    const { examples, panel } = GALLERY[place];
    visit(examples[index][1]);
    if (panel) byId(panel).scrollIntoView({ block: "center" });
  });
  const forget = () => (gallery.value = "");
  byId("form").addEventListener("input", forget);
  for (const id of ["random", "open"]) byId(id).addEventListener("click", forget);
}
