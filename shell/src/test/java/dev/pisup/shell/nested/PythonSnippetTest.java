package dev.pisup.shell.nested;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.shell.Quoting;
import dev.pisup.shell.Script;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PythonSnippetTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '´',
      textBlock =
          """
      import sys, json; print(json.load(sys.stdin).get('a', {}).keys()) => ´´
      from collections import Counter, defaultdict⏎print(Counter('ab').most_common(1)) # eval => ´´
      import os.path⏎if os.path.exists('a'): print(f"{os.path.getsize('a')!r:>{w}} {{eval}}", 1.5, type(a).__name__) => ´´
      with open(name, 'rb') as f: print(f.read().replace('exec(', "os.system"), a[1:2] != b) => ´´
      p = 'a.go'⏎s = open(p).read()⏎open(p, 'w', encoding='utf8').write(s.replace('''a⏎''', 'b'))⏎print(f'{p}') => a.go
      p = 'a'; open(p, 'a').write('x'); p = 'b'; print(1, p) => a b
      from pathlib import Path⏎p = Path('a')⏎p.write_text(p.read_text().replace('a', 'b')) => a
      import pathlib; pathlib.Path('a').write_text('b') => a
      """)
  void namesWhatPlainCodeWrites(String code, String files) {
    assertThat(
            snippet("python3 - <<'E'\n" + code.replace('⏎', '\n') + "\nE")
                .map(one -> String.join(" ", one.written())))
        .contains(files);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "import subprocess",
        "import app.models",
        "import os as a",
        "from os import remove",
        "from os import path",
        "from os import *",
        "from . import a",
        "from os.path import join as Path",
        "if 1: import shutil",
        "import os; os.remove('a')",
        "import os; a = os; a.remove('a')",
        "import os; os.path.os.remove('a')",
        "import sys; sys.modules['os']",
        "import sys; sys.path.insert(0, '.')",
        "import yaml; yaml.load(a)",
        "import re; re.enum",
        "eval('1')",
        "__import__('os')",
        "().__class__",
        "( ) . \\\n __class__",
        "getattr(a, 'b')",
        "(a for a in b).gi_frame",
        "\uff45val('1')",
        "1or eval('1')",
        "match a:\n case object(gi_frame=b): pass",
        "f'{eval(1)}'",
        "rf'\\{eval(1)}'",
        "t'{eval(1)}'",
        "f\"{a:'}{eval(1)}{b:'}\"",
        "f'{a['b']}'",
        "f'{f\"{eval(1)}\"}'",
        "# a\reval('1')",
        "# coding: utf-7\n# +AAo-eval(1)",
        "'\\'' ; eval('1') #'",
        "a = open; a('b', 'w')",
        "open(a + 'b', 'w')",
        "open('a' 'b', 'w')",
        "open('\\x2e', 'w')",
        "open(f'{a}', 'w')",
        "open('a', mode)",
        "open(*a)",
        "open('a', **b)",
        "open('a', mode='w')",
        "open('a', 'rb', 0)",
        "open(a if 1 else lambda b, encoding=1: 0, 'w')",
        "p = 'a'\np += 'b'\nopen(p, 'w')",
        "p = 'a'\nfor p in b: open(p, 'w')",
        "p = 'a'\n(q, p) = b\nopen(p, 'w')",
        "p = 'a'\nq, \\\np = 'ab'\nopen(p, 'w')",
        "p = 'a'\ndef f(p): open(p, 'w')",
        "p = 'a'\nf(lambda a, p, b: open(p, 'w'))",
        "p = 'a'\nf(open(p, 'w') for a, p, b in c)",
        "p = 'a'\nf'{(p := b)}'\nopen(p, 'w')",
        "from pathlib import Path; Path('a').replace('b')",
        "from pathlib import Path; Path.replace(a, b)",
        "from pathlib import Path; type(a).replace(a, b)",
        "from pathlib import Path; a.replace(b if 1 else lambda c, d: 0)",
        "from pathlib import Path; a.copy(b)",
        "from pathlib import Path; a.unlink()",
        "from pathlib import Path; Path('a').parent.write_text('b')",
        "from pathlib import Path; f('a').write_text('b')",
        "from pathlib import Path; (a / 'b').write_text('c')",
        "import pathlib; a = pathlib.Path",
        "import pathlib; pathlib.Path(a, 'b').write_text('c')"
      })
  void knowsNoOtherCode(String code) {
    assertThat(snippet("python3 -c " + Quoting.always(code))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "python3 -c \"$A\"",
        "python3 <<E\n$A\nE",
        "python3 <<'E' <a\n1\nE",
        "python3 3<<'E'\n1\nE",
        "python3 a.py <<'E'\n1\nE",
        "python3 -i -c 1",
        "./python3 -c 1",
        "python3"
      })
  void needsTheWholeCodeInSight(String command) {
    assertThat(snippet(command)).isEmpty();
  }

  private static Optional<PythonSnippet> snippet(String command) {
    return PythonSnippet.of(Script.parse(command).invocations().get(0));
  }
}
