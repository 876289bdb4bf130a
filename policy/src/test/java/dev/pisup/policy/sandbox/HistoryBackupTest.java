package dev.pisup.policy.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.config.Folders;
import dev.pisup.config.GitFolder;
import dev.pisup.config.Places;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.workspace.Git;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryBackupTest {
  @TempDir Path home;

  @Test
  void theLatestStateComesBackAndWhatGitItselfDropsStaysAway() throws Exception {
    Path top = Files.createDirectory(home.resolve("project"));
    Path common = top.resolve(".git");
    Map<String, String> variables = Map.of("HOME", home.toString(), "PATH", System.getenv("PATH"));
    Files.writeString(home.resolve(".gitconfig"), "[user]\nname = t\nemail = t@example.invalid\n");
    try (Processes processes = new Processes()) {
      Git git = new Git(processes, new Places(variables, top));
      HistoryBackup backup =
          new HistoryBackup(git, new GitFolder(top), common, home.resolve("copy"));
      git.text("init", "-b", "main");
      Files.writeString(top.resolve("a"), "");
      for (String command :
          List.of(
              "commit --allow-empty -m one",
              "branch a/b",
              "branch -d a/b",
              "branch a",
              "gc",
              "commit --allow-empty -m two",
              "pack-refs --all",
              "add a")) {
        backup.take();
        git.text(command.split(" "));
        assertThat(backup.restoreIfLost()).as(command).isFalse();
      }

      backup.take();
      for (String part : List.of("objects", "refs", "logs", "packed-refs", "index"))
        Folders.delete(common.resolve(part));

      assertThat(backup.restoreIfLost()).isTrue();
      assertThat(git.text("log", "--format=%s").lines()).containsExactly("two", "one");
      assertThat(git.text("branch", "--format=%(refname:short)").lines())
          .containsExactly("a", "main");
      assertThat(git.text("diff", "--cached", "--name-only").lines()).containsExactly("a");
      assertThat(git.text("reflog").lines()).hasSize(2);
    }
  }
}
