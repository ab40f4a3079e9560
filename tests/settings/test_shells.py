import re
import shlex
from types import SimpleNamespace

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from viewer.settings import options
from viewer.settings.shells import join_for_windows


def through_cmd(line):
    """The words that a program gets from cmd.exe's prompt, by its rules and then the C runtime's."""
    line = re.sub(r"%(?:path|a)(?::[^%]*)?%", "expanded", line, flags=re.I)
    assert not re.search(r"[&|<>^()]", "".join(line.split('"')[::2]))
    words, word, quoted = [], None, False
    while line:
        token = re.match(r'\\+(?=")|""|.' if quoted else r'\\+(?=")|.', line)[0]
        line = line[len(token) :]
        if token == " " and not quoted:
            words, word = words if word is None else [*words, word], None
            continue
        if token == '"':
            quoted, token = not quoted, ""
        elif token == '""':
            token = '"'
        elif token[0] == "\\" and line.startswith('"'):
            odd = len(token) % 2
            token, line = token[: len(token) // 2] + '"' * odd, line[odd:]
        word = (word or "") + token
    return words if word is None else [*words, word]


@settings(max_examples=300)
@given(st.lists(st.text("a \\\"'%$`&|<^(,;:Ł", max_size=8), min_size=1, max_size=4))
@example(["%PATH%.png", "C:\\my folder\\", "", 'a\\"&b'])
def test_cmd_gives_back_every_word(words):
    found = through_cmd(join_for_windows(words))
    assert found[found[0] == "--%" :] == words


@pytest.mark.parametrize(
    ("word", "written"),
    [
        (r"C:\maps\Łódź.png", r"C:\maps\Łódź.png"),
        ("Tom's a & b.obj", '"Tom\'s a & b.obj"'),
        ("aniso:max=4,bias=1", '"aniso:max=4,bias=1"'),
        ("$(name).png", '--% "$(name).png"'),
        ("a`b", '--% "a`b"'),
        ("\u201ca\u201d", '--% "\u201ca\u201d"'),
        ("%PATH%.png", '--% %"PATH"%".png"'),
    ],
)
def test_windows_gets_double_quotes_and_powershell_expands_nothing(word, written, monkeypatch):
    monkeypatch.setattr(options, "os", SimpleNamespace(name="nt"))
    assert options.quote_command([word]) == f"texelscope {written}"


def test_a_windows_command_runs_as_cmd_passes_it(cli, tmp_path):
    words = through_cmd(join_for_windows(["render", "quad", "--size", "8x8", "-o", "$5 & 10%.png"]))
    assert words[0] == "--%"
    assert cli(*words)[0] == 0
    assert (tmp_path / "$5 & 10%.png").exists()


def test_a_command_stored_with_single_quotes_still_runs(cli, tmp_path):
    stored = "texelscope render quad -f 'aniso:max=4,bias=1' --size 8x8 -o 'my picture.png'"
    assert cli(*shlex.split(stored)[1:])[0] == 0
    assert (tmp_path / "my picture.png").exists()
