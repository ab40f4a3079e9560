import re
import shlex
from types import SimpleNamespace

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from viewer.settings import options
from viewer.settings.shells import join_for_windows, unescaped


def through_a_shell(line):
    """The words that a program gets, from a line that cmd.exe and PowerShell read alike."""
    assert not re.search(r'[$`%\u201c-\u201e\n]|\\"|""', line)
    word = r'"([^"]+)"|([\w./\\:=-]+)'
    assert re.fullmatch(f"(?:(?:{word}) )+", line + " ")
    return [quoted or bare for quoted, bare in re.findall(word, line)]


@settings(max_examples=300)
@given(st.lists(st.text("a2 \\\"'%$`&|<^({},;:Ł\u201d\n", max_size=8), min_size=1, max_size=4))
@example(["%PATH%.png", "C:\\my folder\\", "", 'a\\"&b', "{24}"])
@example(["{24}", "C:\\"])
def test_every_word_comes_back(words):
    assert unescaped(through_a_shell(join_for_windows(words))) == words


@pytest.mark.parametrize(
    ("word", "written"),
    [
        (r"C:\maps\Łódź.png", r"C:\maps\Łódź.png"),
        ("Tom's a & b.obj", '"Tom\'s a & b.obj"'),
        ("aniso:max=4,bias=1", '"aniso:max=4,bias=1"'),
        ("$(name).png", '--escaped "{24}(name).png"'),
        ("a`b", '--escaped "a{60}b"'),
        ("\u201ca\u201d", '--escaped "{201c}a{201d}"'),
        ("%PATH%.png", '--escaped "{25}PATH{25}.png"'),
    ],
)
def test_windows_gets_double_quotes_and_nothing_to_expand(word, written, monkeypatch):
    monkeypatch.setattr(options, "os", SimpleNamespace(name="nt"))
    assert options.quote_command([word]) == f"texelscope {written}"


def test_a_windows_command_runs_as_the_shell_passes_it(cli, tmp_path):
    words = through_a_shell(join_for_windows(["render", "quad", "--size", "8x8", "-o", "$5 & 10%.png"]))
    assert cli(*words)[0] == 0
    assert (tmp_path / "$5 & 10%.png").exists()


def test_a_command_stored_with_single_quotes_still_runs(cli, tmp_path):
    stored = "texelscope render quad -f 'aniso:max=4,bias=1' --size 8x8 -o 'my picture.png'"
    assert cli(*shlex.split(stored)[1:])[0] == 0
    assert (tmp_path / "my picture.png").exists()
