"""Records what a released program answers, for `cargo test --test release` to replay.

python tests/release/record.py path/to/derivata fixtures/release/COMMIT
"""

import json
import shlex
import subprocess
import sys
import tempfile
from http.client import HTTPConnection
from pathlib import Path

PAPER = "ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)"
CAP = "Cap(x,y)=min(x,3)*y"
GRADED = ["lincomb", "gradcomb", "gradlin"]
SUPPORTS = ["maybe", "set", *GRADED]
WEIGHTED = {
    "bool": "Xor(a*.b,Not(a.b))+(a*&(a.a)*)",
    "nat": "Max([2]*>a*.a*,b).b+[18446744073709551617]*>b",
    "int": "([-2]*>a+b<*[3])*.Min(a,[-1]*>a*)",
    "rational": "([1/2]*>1+[-1/3]*>a)*.Mean(a,b*)",
    "real": "([0.25]*>a)*.GeomMean([4]*>b,b*)+[1e-3]*>a",
    "tropical": "([2]*>a+[1]*>b)*.([-3]*>a)+Max([5]*>b,b*)",
    "mod:6": "([2]*>a+[3]*>b)*.a*",
}
MEANINGS = [
    *(f"'(a+b)*.a.b+Not(a*.b).a' --support {support}" for support in SUPPORTS),
    *(f"'{PAPER}.c*' --support {support}" for support in GRADED),
    *(f"'{expression}' --weights {weights}" for weights, expression in WEIGHTED.items()),
    "'a*.a*.(b+a)' --support maybe --identities trivial",
    "'Max(a*.a*,b)<*[2].b' --support gradcomb --direction right",
    "'(a|b)+[a-d]?b{1,2}' --syntax regex --support maybe",
    f"'Cap(a*.a*,a*).b?' --define '{CAP}'",
    "'Not(a)' --alphabet a-c",
]
FILES = {
    "expression.txt": "# A comment.\n(a+b)*\n.a.b\n",
    "words.txt": "ab\n''\nbab\n",
    "list.txt": "a*.a*\n\n# A comment.\nMax(a*.a*,b)\na+(\n(a*.a*.b)*\n[2]*>a.b\nMin(a*,b*).c\n",
    "table.csv": 'name;expression;states\n"one, ""first""";a*.b;7\n=2;Max(a*,b);\nthree;(a+b)*.a;1\nfour;a.b;2\n',
    "table.jsonl": '{"expression":"a*.b","id":1}\n{"expression":"Max(a*.a*,b)","id":[2,null]}\n{"expression":"b*"}\n',
}
STUDIES = [
    "list.txt --weights nat --support lincomb,gradcomb,gradlin --finite --max-states 20",
    "table.csv --max-depth 3",
    f"table.jsonl --alphabet ab --identities trivial --direction right --define '{CAP}' --max-states 9 --timeout 10m"
    " --max-memory 1GiB --threads 2",
]
UNDECIDED = "'Max(a*.a*,[5]*>a*+[-1]*>a*.a*)' --weights real --max-states 5"

# How standard output is compared, and the arguments.
COMMANDS = [
    *(("json", f"explore {meaning} --max-depth 2 --format json") for meaning in MEANINGS),
    *(("json", f"explore {meaning} --max-states 60 --format stats") for meaning in MEANINGS),
    *(("jsonl", f"weight {meaning} '' a ab aab --format json") for meaning in MEANINGS),
    *(("json", f"derive {meaning} aa --format json") for meaning in MEANINGS),
    *(("json", f"words {meaning} --count 4 --format json") for meaning in MEANINGS),
    *(("json", f"finite {meaning} --max-states 200 --format json") for meaning in MEANINGS),
    *(("csv", f"growth {meaning} --max-depth 4 --format csv") for meaning in MEANINGS),
    *(("csv", f"explore '{e}' --weights {w} --max-depth 2 --format csv") for w, e in WEIGHTED.items()),
    *(("json", f"equiv '{e}' '{e}+a.b' --weights {w} --format json") for w, e in WEIGHTED.items()),
    *(("text", f"weight '{e}' --weights {w} '' a b ab") for w, e in WEIGHTED.items()),
    ("json", f"explore '{PAPER}' --max-depth 2 --expand 6 --format json"),
    ("json", "explore '(a*.b*)*.a.b' --support maybe --minimize --format json"),
    ("json", "explore '(a+b)*.a.(a+b){16}' --support maybe --format stats"),
    ("json", "explore '(a+b)*.a.(a+b){6}' --support maybe --minimise --max-states none -j 2 --format stats"),
    ("json", "explore \"'id'.('num'+'id')*\" --alphabet id,num --format json"),
    ("json", r"explore '(?i)é\d+[^a]' --syntax regex --support set --max-depth 0 --format stats"),
    ("json", r"explore '<2>a·(b|ε)⊙3 + [a-c]{1,2} + \z + ∅' --format json"),
    ("json", "explore '¬a* → a And b? | @epsilon' --format json"),
    ("json", "explore --file expression.txt --format json"),
    ("jsonl", "weight -f expression.txt --words words.txt --format json"),
    ("json", "words 'a+b' --limit 5 --format json"),
    ("csv", "words '([-1/3]*>a+b)*' -n 5 --format csv"),
    ("csv", "words '[=,\"]{2}' --syntax regex -n 5 --format csv"),
    ("json", f"growth '{PAPER}' --support lincomb,gradcomb,gradlin --max-depth 8 --format json"),
    ("json", "growth '(a+b)*.a.b' --support maybe,set --format json"),
    ("json", "growth '(a+b)*.a.(a+b){8}' --support maybe --max-states 20 --format json"),
    ("json", "growth 'a*.a*' --support maybe --identities trivial --along a --max-depth 6 --format json"),
    ("json", f"finite {UNDECIDED} --format json"),
    ("json", "equiv '(a+b)*' '(a*.b*)*' --format json"),
    ("json", "equiv '(a+b)*' '(a*.b*)*' --max-states 1 --format json"),
    ("json", "equiv 'a*.a*' '([2]*>a+[-1]*>a.a)*' --format json"),
    ("json", "equiv 'a+b' 'aa*b?' --syntax regex --direction right --format json"),
    *(("text", f"explore '(a+b)*.a.b' --format {format}") for format in ["att", "syms", "fado"]),
    *(("text", f"explore 'a.b.c' --max-depth 1 --format {format}") for format in ["att", "syms", "fado"]),
    ("text", "explore '(a+b)*.a.b' --support maybe --format fado"),
    ("text", "explore '([2]*>a+[1]*>b)*.([-3]*>a)' --weights tropical --format att"),
    ("text", "explore '([1/2]*>a)*.b' --format att-log"),
    *(("text", f"explore '[a-c]x*y' --syntax regex --format {format}") for format in ["att", "syms", "fado"]),
    *(("text", f"explore 'a*.b' --output out.{kind}") for kind in ["json", "csv", "att", "fado", "fa", "svg", "tex"]),
    *(("free", f"explore 'a*.b' --format {format}") for format in ["summary", "dot", "svg", "tikz"]),
    ("text", "random --seed 1"),
    ("text", "random --size 30 --count 5 --seed 18446744073709551615 --alphabet abc"),
    ("text", "random --size 14 -n 5 --seed 2 --operators sum,product,star,option,and,not,one,zero"),
    ("text", "random --size 14 -n 5 --seed 3 --weights nat --functions Max,ExtDist:3 -o out.txt"),
    ("text", f"random --size 12 -n 3 --seed 4 --weights nat --functions Cap --define '{CAP}'"),
    ("text", "random -n 3 --seed 5 --weights rational --coefficients -1/3,2 --operators sum,star,right-weight"),
    *(("text", f"random --size 12 -n 3 --seed 6 --weights {weights}") for weights in WEIGHTED),
    *((format, f"study {study} --format {format}") for study in STUDIES for format in ["csv", "jsonl"]),
    ("free", "growth 'a*.a*' --max-depth 3 --format svg"),
    ("free", "equiv a b"),
    ("free", "equiv a a"),
    *(("free", f"completions {shell}") for shell in ["bash", "zsh", "fish", "elvish", "powershell"]),
    ("free", "--version"),
    ("free", "--help"),
    ("text", "explore 'a+('"),
    ("text", "explore '(a*)*' --weights nat"),
    ("text", "explore '[2]*>a' --support maybe --weights nat"),
    ("text", "explore 'Max(a*,b)' --support gradcomb --format att"),
    ("text", "explore --file missing.txt"),
    ("text", "explore a --no-such-option"),
]

QUERIES = [
    {"expression": "(a+b)*.a.b", "support": "maybe", "identities": "trivial", "alphabet": "abc"},
    {"expression": "Max(a*.a*,b)", "support": "gradcomb", "max_depth": 1, "expand": [1]},
    {"expression": "Cap(a*.a*,[1/2]*>a*)", "define": [CAP], "weights": "rational", "max_states": 4},
    {"expression": "[a-c]+b", "syntax": "regex", "direction": "right", "support": "set"},
]
ROUTES = [
    *(("derive", {**query, "word": "aa"}) for query in QUERIES),
    *(("automaton", {**query, "word": "aab"}) for query in QUERIES),
    *(("state", {**query, "state": 1}) for query in QUERIES),
    *(("growth", {**query, "max_depth": 2}) for query in QUERIES),
    *(("finite", query) for query in QUERIES),
    *(("export", query) for query in QUERIES),
    *(
        ("export", {"expression": "a*.b", "format": format})
        for format in ["summary", "stats", "json", "csv", "dot", "svg", "tikz", "att", "syms", "fado"]
    ),
    ("export", {"expression": "([1/2]*>a)*.b", "format": "att-log"}),
    *(("random", {"seed": 7, "weights": weights}) for weights in ["", *WEIGHTED]),
    ("automaton", {"expression": "a+)"}),
    ("finite", {"expression": "a", "weights": "no-such-weights"}),
    ("state", {"expression": "a", "state": 9}),
    ("derive", {"expression": "a", "no_such_field": 1}),
    ("no-such-route", {}),
]
EXPORTED = {"json": "json", "stats": "json", "csv": "csv", **dict.fromkeys(["summary", "dot", "svg", "tikz"], "free")}
EXTENSIONS = {".json": "json", ".study": "json", ".jsonl": "jsonl", ".csv": "csv", ".svg": "free", ".tex": "free"}


def output(kind, text):
    return {"kind": kind, "text": "…" if kind == "free" and text else text}


def run(program, kind, line, stored=None):
    arguments = shlex.split(line)
    given = {name: text for name, text in FILES.items() if name in arguments} | (stored or {})
    with tempfile.TemporaryDirectory() as directory:
        for name, text in given.items():
            Path(directory, name).write_bytes(text.encode())
        ran = subprocess.run([program, *arguments], cwd=directory, stdin=subprocess.DEVNULL, capture_output=True)
        files = {
            path.name: output(EXTENSIONS.get(path.suffix, "text"), path.read_bytes().decode())
            for path in sorted(Path(directory).iterdir())
            if path.name not in FILES
        }
    stdout = output(kind, ran.stdout.decode())
    return {"arguments": arguments, "given": given, "status": ran.returncode, "stdout": stdout, "files": files}


def studies(program):
    """Each study whole, and then from what a kill leaves of it: half of the rows, a torn one, and the manifest."""
    for study in STUDIES:
        for name in ["rows.csv", "rows.jsonl"]:
            line = f"study {study} --output {name}"
            whole = run(program, "free", line)
            rows, manifest = (whole["files"][file]["text"] for file in [name, f"{name}.study"])
            half = {name: rows[: len(rows) * 2 // 3], f"{name}.study": manifest}
            resumed = run(program, "free", f"{line} --resume", half)
            assert resumed["files"] == whole["files"]
            yield from [whole, resumed]
            if study.startswith("table.csv"):
                yield run(program, "free", f"{line} --resume", {name: half[name]})
                yield run(program, "free", f"{line} --resume --finite", half) | {"files": unchanged(half)}
                yield run(program, "free", line, half) | {"files": unchanged(half)}
                yield run(program, "free", f"{line} --overwrite", half)


def unchanged(files):
    return {name: output("text", text) for name, text in files.items()}


def ask(address, route, query):
    connection = HTTPConnection(address)
    connection.request("POST", f"/api/{route}", json.dumps(query), {"Content-Type": "application/json"})
    response = connection.getresponse()
    text, kind = response.read().decode(), "json"
    if route == "export":
        kind = EXPORTED.get(query.get("format", "json"), "text")
    elif (answer := json.loads(text)).get("svg"):
        text = json.dumps(answer | {"svg": "…"}, ensure_ascii=False, separators=(",", ":"))
    head = {"status": response.status, "type": response.getheader("Content-Type")}
    return {"route": route, "query": query, **head, "body": output(kind, text)}


def routes(program):
    with subprocess.Popen([program, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().split("/")[2]
            return [ask(address, route, query) for route, query in ROUTES]
        finally:
            server.kill()


def main(program, folder):
    folder.mkdir(parents=True, exist_ok=True)
    commands = [run(program, kind, line) for kind, line in COMMANDS]
    for name, cases in [("commands", commands), ("studies", studies(program)), ("routes", routes(program))]:
        lines = "".join(json.dumps(case, ensure_ascii=False) + "\n" for case in cases)
        (folder / f"{name}.jsonl").write_text(lines, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
