package dev.pisup.policy.approvals;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.pisup.config.AtomicFiles;
import dev.pisup.supervisor.settings.ConfigFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Commands are only judged, never run. */
class PathRulesTest {
  @TempDir Path home;

  private ApprovalsFixture with(Mode mode, String list, String kind, String rule)
      throws IOException {
    ApprovalsFixture fixture =
        new ApprovalsFixture(
            home,
            mode,
            "{'rules': {'%s': {'%s': [%s]}}}".formatted(list, kind, TextNode.valueOf(rule)));
    for (String file :
        List.of(
            ".env",
            "a.txt",
            "key.pem",
            "app/deps.lock",
            "app/[id]/page.js",
            "node_modules/p/yarn.lock",
            "src/a.js",
            "../.kube/config")) AtomicFiles.write(fixture.project.resolve(file), "x");
    return fixture;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      reads # .env # pass # grep -c '.*' a.txt
      reads # .env # pass # grep ".e*" a.txt
      reads # .env # pass # cat \\.e\\*
      reads # .env # pass # cat * ?env
      reads # .env # block # cat .e[m-o]?
      reads # .env # ask # find . -name '.en*' -exec cat {} +
      reads # .env # ask # rg -g '**/.e*' KEY
      reads # .env # ask # grep -r --include='.e*' KEY
      reads # .env # ask # git grep KEY -- '.e*'
      reads # .env # pass # git grep '.e*' -- src
      reads # .env # block # shopt -s dotglob; cat *
      paths # *.lock # ask # rsync -a --delete src/ app/
      paths # *.lock # ask # git clean -fd app
      paths # *.lock # ask # git checkout -- app
      paths # *.lock # pass # git clean -fd src
      reads # .env # block # cat '.e'*
      reads # key.pem # pass # cat [ab].txt ?.pem [!k]*.pem
      reads # key.pem # block # cat [[:lower:]]ey.*
      reads # *.{pem,crt} # block # cat key.pem
      reads # deps.lock # block # cp -r app /tmp/copy
      reads # $HOME/.kube/config # block # cat ~/.kube/config
      reads # ${HOME}/.kube # block # cat "$HOME/.kube/config"
      paths # *.lock # block # rm -r app
      paths # *.lock # block # mv app old
      paths # *.lock # block # rm -r a*
      paths # *.lock # block # chmod -R 600 app
      paths # *.lock # pass # chmod 700 app
      paths # *.lock # pass # rm -r src *.txt
      paths # *.lock # ask # rm -r node_modules
      paths # *.lock # ask # git restore app
      paths # *.lock # ask # shopt -s dotglob; rm src/*
      paths # *.lock # ask # python3 -c 'import shutil; shutil.rmtree("app")'
      paths # src/app/deps.lock # block # cp -r app src
      paths # src/deps.lock # block # rsync -a app/ src
      paths # src/deps.lock # pass # cp -r app src
      paths # app/[id]/page.js # block # echo > 'app/[id]/page.js'
      paths # app\\deps.lock # block # echo > app/deps.lock
      paths # `\u00a0a.txt ` # block # echo > a.txt
      paths # my\u2013file # block # echo > my-file
      paths # caf\u00e9 # block # echo > cafe\u0301
      commands # rm \u2013rf build # block # rm -rf build
      commands # git push \u2014force # block # git push --force
      commands # `\u001b[32mgit push\u001b[0m` # block # git push
      commands # git commit -m \u201ca b\u201d # block # git commit -m 'a b'
      commands # cat $HOME/x # block # cat ~/x
      commands # git push # ask # uv run --frozen git push
      commands # git push # ask # echo 'git push' > x.sh; sh x.sh
      commands # git push # pass # uv add git push
      """)
  void aDenyRuleMatchesWhatItsAuthorMeant(String kind, String rule, String verdict, String command)
      throws IOException {
    ApprovalsFixture fixture = with(Mode.FULL, "deny", kind, rule);
    assertThat(fixture.verdict(fixture.bash(command))).isEqualTo(verdict);
    assertThat(fixture.configs.files()).flatMap(ConfigFile::problems).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "docs/**, ../elsewhere, ask",
    "docs/**, .git, ask",
    "~/project/docs/**, ../elsewhere, ask",
    "docs/**, src, pass",
    "~/elsewhere, ../elsewhere, pass",
    "../elsewhere/*, ../elsewhere, pass"
  })
  void anAllowRuleForTheProjectFollowsNoLinkOutOfIt(String rule, String target, String verdict)
      throws IOException {
    ApprovalsFixture fixture = with(Mode.OFF, "allow", "paths", rule);
    Files.createSymbolicLink(fixture.project.resolve("docs"), Path.of(target));
    assertThat(fixture.verdict(fixture.write("docs/page.md"))).isEqualTo(verdict);
  }

  @Test
  void anUnknownToolMayChangeTheFileThatItNames() throws IOException {
    ApprovalsFixture fixture = with(Mode.FULL, "deny", "paths", "a.txt");
    assertThat(fixture.verdict(fixture.tool("rewrite", "a.txt"))).isEqualTo("ask");
    assertThat(fixture.verdict(fixture.tool("grep", "a.txt"))).isEqualTo("pass");
    assertThat(fixture.tool("rewrite", "b.txt").mayChangeFiles()).isTrue();
  }
}
