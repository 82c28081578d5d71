"""No comment or string may hide a later line, and none may be read as data."""

import pytest

from zcs_algebra import CodeSet, InputError, read

PAIR = CodeSet([[0, 0, 0, 1], [0, 0, 1, 0]], 2)
MATLAB_A, MATLAB_B = "a = [1 1 1 -1];\n", "b = [1 1 -1 1];\n"
TRANSPOSES = [
    *(f"y = {value}';" for value in ("t{1}", "f(1)", "[t u]", "t.", "t'", "t.'", "t(end')", "2", "2.", "1e3", "t_")),
    *("y = t ';", "y = t{1} ';", 'y = "text"\';', "y = s.if';", "y = [t' u''];", "y = [f(t ') u];"),
    *("y = t ...\n';", "if t ', end", "hold on, y = t ';", "y = @(t) t';", "y = {t}';"),
]
MATLAB_STRINGS = [
    *("y = 'it''s (%';", "y = [t ' (%'];", "y = {t ' (%'};", "disp ' (%';", "warning off ' (%';", "y = '(* *)';"),
    *("y = @() ' (%';", "switch t, case'(%', end;", "if t, else disp ' (%'; end;", "y = '\\';", "y = '...';"),
    *('y = "C:\\";', 'y = "a\\" (%";', 'y = "a"" (%";', 'y = "it\'s";', "y = 'Golay’s (%';", "y = '{(';"),
    "y = f('x', ... it's (\n2);",
]
MATLAB_COMMENTS = [
    *("% see (* note)", "% (* c *)", "# it's", "%{ no block", "y = 1; %{", "%}", "% ..."),
    "%{\n%{\nc = [1 1 1 1];\n%}\nd = [1 1 1 1];\n%}",
    "#{\nit's\n #{\n #}\nc = [1 1 1 1];\n#}",
    "  %{ \n%} no end\nc = [1 1 1 1];\n  %}",
]
# A line that gives a variable four entries, and lines that must hide nothing after them.
LANGUAGES = {
    ".py": ("{} = [{}]", ["s = '\\''", "print(f'(', r'[')", "s = 'a\\\nb'", 'r"""\nc = [1, 1]\n"""', "s = '#' # '"]),
    ".c": (
        "int {}[] = {{{}}};",
        [
            *("char c = '\"';", "long n = 1'000;", 'auto s = R"x(")/*)x";', "#error don't", "// \\\nint c[] = {1, 1};"),
            *("#if 0\n#if A\n#else\n#endif\nint c[] = {1, 1};\n#endif", "#if 0\nit's\n#else", 'char *s = "/*";'),
        ],
    ),
    ".jl": ("{} = [{}]", ["y = t[1]' + u'", "c = '\"'", "#= #= =#\nc = [1, 1]\n=#", "c = '#'"]),
    ".R": ("{} <- c({})", ['s <- r"(a"b)"', "`it's` <- 2", "s <- '#\"'"]),
    ".g": ("{} := [{}];", ["c := '\"';", "# it's"]),
    ".wl": ("{} = {{{}}};", ["(* (* x *)\nc = {1, 1};\n*)", 's = "(*";', "y = f'[x];"]),
    ".m": ("{} = {{{}}};", ["(*c = {1, 1};*)", "Expand[%] (* old\nc = {1, 1};\n*)", "Map[#^2 &, t]; (* it's *)"]),
    ".rs": (
        "let {} = [{}];",
        ["fn f<'x>(t: &'x T) {}", "/* /* */ let c = [1, 1]; */", 'let s = r#"\\"("#;', "let c = '\"';"],
    ),
    ".lean": ("def {} := [{}]", ["/- /- -/ def c := [1, 1] -/", "def t' := '\"'"]),
    ".js": ("const {} = [{}];", ["s = /[/\"']/;", "s = t / u; // '", "s = `\n'`;"]),
    ".go": ("{} := []int{{{}}}", ["s := `\\`", "c := '\"'"]),
    ".cs": ("int[] {} = {{{}}};", ['s = @"C:\\";', "#region it's \"", "c = '\"';"]),
    ".java": ("int[] {} = {{{}}};", ['s = """\n"\n""";', "c = '\\'';"]),
    ".txt": ("{} = [{}]", ["See data/*.txt", "%{\n%{\n%}\nc = [1, 1]\n%}"]),
}


def read_as(suffix, text, tmp_path):
    (path := tmp_path / f"a{suffix}").write_text(text, encoding="utf-8")
    return read(path)


@pytest.mark.parametrize("line", TRANSPOSES + MATLAB_STRINGS + MATLAB_COMMENTS)
def test_matlab_keeps_the_next_line(line, tmp_path):
    assert read_as(".m", f"{MATLAB_A}{line}\n{MATLAB_B}{line}\n", tmp_path) == PAIR


@pytest.mark.parametrize("gap", [" ", "\n"])
@pytest.mark.parametrize("line", TRANSPOSES + MATLAB_STRINGS)
def test_matlab_sees_a_change_between_two_quotes(line, gap, tmp_path):
    before = f"{MATLAB_A}{MATLAB_B}{line};{gap}"
    with pytest.raises(InputError, match=f"line {len(before.split(chr(10)))}: b is changed"):
        read_as(".m", f"{before}b(2) = -1;{gap}{line}", tmp_path)


def test_a_transpose_may_stand_apart(tmp_path):
    assert read_as(".m", "C = [1 1; 1 1; 1 -1; -1 1] ';", tmp_path) == PAIR


def test_a_matlab_block_comment_ends_with_the_file(tmp_path):
    assert read_as(".m", f"{MATLAB_A}{MATLAB_B}%{{\nc = [1 1 1 1];", tmp_path) == PAIR


def test_a_comment_that_ends_in_a_digit_keeps_a_long_row(tmp_path):
    text = f"C = [ % row 1\n{'1 ' * 200}\n{'-1 ' * 200}];"
    assert read_as(".m", text, tmp_path) == CodeSet([[0] * 200, [1] * 200], 2)


@pytest.mark.parametrize(("suffix", "line"), [(key, line) for key, (_, lines) in LANGUAGES.items() for line in lines])
def test_each_language_keeps_the_next_line(suffix, line, tmp_path):
    variable = LANGUAGES[suffix][0].format
    text = "\n".join([variable("a", "1, 1, 1, -1"), line, variable("b", "1, 1, -1, 1"), line])
    assert read_as(suffix, text, tmp_path) == PAIR


@pytest.mark.parametrize(
    ("suffix", "line", "cause"),
    [
        *((suffix, 's = "text', "a string is not closed on its line") for suffix in (".m", ".py", ".c", ".v", ".vhd")),
        *((suffix, "s = 'text", "a string is not closed on its line") for suffix in (".m", ".py", ".js")),
        *((suffix, 's = "text', "a string is never closed") for suffix in (".R", ".jl", ".rs", ".wl")),
        *((suffix, 's = """text', "a string is never closed") for suffix in (".py", ".txt")),
        *((".txt", opener, "a comment is never closed") for opener in ("/* x", "(* x", "%{")),
        (".m", "y = 1; %{\nc = [1 1 1 1];\n%}", "MATLAB and Octave differ"),
        *((".c", opener, "a comment is never closed") for opener in ("/* x", "#if 0")),
    ],
)
def test_what_is_not_closed_is_refused(suffix, line, cause, tmp_path):
    with pytest.raises(InputError, match=f"line 2: {cause}"):
        read_as(suffix, f"{MATLAB_A}{line}\n{MATLAB_B}", tmp_path)
