package dev.pisup.policy.approvals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.config.AtomicFiles;
import dev.pisup.config.Places;
import dev.pisup.supervisor.Grant;
import dev.pisup.supervisor.workspace.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScratchFoldersTest {
  @Test
  void aGrantForTheWholeFolderLeavesOutWhatDecidesWhatRuns(@TempDir Path folder)
      throws IOException {
    Path tmp = folder.toRealPath();
    Path home = Files.createDirectory(tmp.resolve("home"));
    AtomicFiles.write(tmp.resolve("project/.git"), "gitdir: ../bare");
    Files.createSymbolicLink(tmp.resolve("link"), home);
    Map<String, String> variables =
        Map.of(
            "HOME", home.toString(), "TMPDIR", tmp.toString(), "PATH", tmp + "/tools/bin:/usr/bin");
    ScratchFolders scratch =
        new ScratchFolders(new Project(new Places(variables, tmp.resolve("project"))));
    List<Grant> granted = List.of(Grant.of(Grant.Kind.SCRATCH, tmp));

    assertThat(
            Stream.of(
                    "a",
                    "b/c",
                    "tools/d/e",
                    "",
                    "home/.bashrc",
                    "link/.bashrc",
                    "project/a",
                    "bare/config",
                    "b/.git/config",
                    "tools/bin/ls",
                    "pisup-sandbox1/scripts/a",
                    "Pisup-1f/socket")
                .filter(name -> scratch.covering(tmp.resolve(name), granted).isPresent()))
        .containsExactly("a", "b/c", "tools/d/e");
  }

  @Test
  void noCopyIsMergedIntoTheWholeFolderAndDenyRulesHoldThere(@TempDir Path home)
      throws IOException {
    ApprovalsFixture user =
        new ApprovalsFixture(home, Mode.WRITES, "{'rules': {'deny': {'paths': ['/var/tmp/key']}}}");
    user.answer(user.bash("cp a /var/tmp/b"), "Session");

    assertThat(
            Stream.of(
                    "cp c /var/tmp/d/e",
                    "cp -r c/. /var/tmp",
                    "cp -rT c /var/tmp",
                    "cp c /var/tmp/key")
                .map(user::bash)
                .map(user::verdict))
        .containsExactly("pass", "ask", "ask", "block");
  }
}
