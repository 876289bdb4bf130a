package dev.pisup.policy.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.config.Folders;
import dev.pisup.config.GitFolder;
import dev.pisup.config.Places;
import dev.pisup.supervisor.process.Processes;
import dev.pisup.supervisor.workspace.Git;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryBackupTest {
  @AutoClose private final Processes processes = new Processes();
  private Path home;
  private Path common;
  private Git git;
  private HistoryBackup backup;

  @BeforeEach
  void createRepository(@TempDir Path folder) throws Exception {
    home = folder.toRealPath();
    Path top = Files.createDirectory(home.resolve("project"));
    common = top.resolve(".git");
    Files.writeString(
        home.resolve(".gitconfig"),
        "[user]\nname = t\nemail = t@example.invalid\n[maintenance]\nauto = false\n");
    git =
        new Git(
            processes,
            new Places(Map.of("HOME", home.toString(), "PATH", System.getenv("PATH")), top));
    backup = new HistoryBackup(git, new GitFolder(top), common, home.resolve("state/copy"));
    git.text("init", "-b", "main");
    Files.writeString(top.resolve("a"), "");
  }

  @Test
  void theLatestStateComesBackAndWhatGitItselfDropsStaysAway() throws Exception {
    runEach(
        "commit --allow-empty -m one",
        "branch a/b",
        "branch -d a/b",
        "branch a",
        "gc",
        "commit --allow-empty -m two",
        "pack-refs --all",
        "add a");
    backup.take();
    destroyAndRestore();

    assertThat(git.text("log", "--format=%s").lines()).containsExactly("two", "one");
    assertThat(git.text("branch", "--format=%(refname:short)").lines())
        .containsExactly("a", "main");
    assertThat(git.text("diff", "--cached", "--name-only").lines()).containsExactly("a");
    assertThat(git.text("reflog").lines()).hasSize(2);
  }

  @Test
  void aWriteIntoTheIndexDoesNotReachItsBackup() throws Exception {
    runEach("commit --allow-empty -m one", "add a");
    backup.take();
    Files.writeString(common.resolve("index"), "junk");
    destroyAndRestore();

    assertThat(git.text("diff", "--cached", "--name-only").lines()).containsExactly("a");
  }

  @Test
  void itStartsAfreshAfterTheStateFolderWasDeleted() throws Exception {
    runEach("commit --allow-empty -m one", "commit --allow-empty -m two");
    Folders.delete(home.resolve("state"));
    backup.take();
    destroyAndRestore();

    assertThat(git.text("log", "--format=%s").lines()).containsExactly("two", "one");
  }

  @Test
  void anObjectThatCouldNotBeSavedIsTriedAgain() throws Exception {
    runEach("commit --allow-empty -m one");
    String commit = git.text("rev-parse", "HEAD").strip();
    Path object = common.resolve("objects/" + commit.substring(0, 2) + "/" + commit.substring(2));
    // It is listed but cannot be linked, as when another git packs it in between.
    Path aside = Files.move(object, home.resolve("aside"));
    Files.createSymbolicLink(object, aside);
    backup.take();
    Files.move(aside, object, StandardCopyOption.REPLACE_EXISTING);
    backup.take();
    destroyAndRestore();

    assertThat(git.text("log", "--format=%s").lines()).containsExactly("one");
  }

  private void runEach(String... commands) throws Exception {
    for (String command : commands) {
      backup.take();
      git.text(command.split(" "));
      assertThat(backup.restoreIfLost()).as(command).isFalse();
    }
  }

  private void destroyAndRestore() throws Exception {
    for (String part : List.of("objects", "refs", "logs", "packed-refs", "index"))
      Folders.delete(common.resolve(part));
    assertThat(backup.restoreIfLost()).isTrue();
  }
}
