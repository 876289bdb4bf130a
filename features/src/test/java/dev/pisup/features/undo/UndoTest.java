package dev.pisup.features.undo;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pisup.config.Json;
import dev.pisup.supervisor.agent.Note;
import dev.pisup.supervisor.agent.ToolCall;
import dev.pisup.supervisor.workspace.Walk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UndoTest {
  @TempDir private Path home;
  private Workbench bench;

  @BeforeEach
  void open() throws IOException {
    bench = new Workbench(home, "project");
  }

  @AfterEach
  void close() {
    bench.close();
  }

  private Map<String, String> given(String script) throws IOException, InterruptedException {
    bench.sh(script);
    bench.launch("one");
    return bench.files();
  }

  @Test
  void theDiffGivesEachFileItsOwnContentAcrossBatches() throws Exception {
    given("echo old > a; printf 'caf\\351\\n' > latin");
    bench.prompt(
        "echo new > a; for n in 1 2 3; do head -c 100000$n /dev/zero > b$n; done; head -c 2000000 /dev/zero > c; yes | head -n 60000 > c2; : > d; printf 'last' > e; printf 'caf\\350\\n' > latin; for n in $(seq 100 600); do echo $((n / 300)) > z$n; done");

    assertThat(bench.command("diff"))
        .containsSubsequence(
            "-1 old",
            "+1 new",
            "b1 (new)",
            "1000001 after",
            "b3 (new)",
            "1000003 after",
            "c (new)",
            "2000000 after",
            "120000 after",
            "d (new)",
            "e (new)",
            "+1 last",
            "-1 caf\u00e9",
            "+1 caf\u00e8",
            "z599 (new)",
            "+1 1",
            "z600 (new)",
            "+1 2");
  }

  @Test
  void showsUndoesAndRedoesPromptByPrompt() throws Exception {
    Map<String, String> first = given("echo a > edited; echo b > deleted; chmod 600 edited");
    bench.prompt("echo A > edited; rm deleted; mkdir -p new/deep; echo c > new/deep/made");
    Map<String, String> second = bench.files();
    assertThat(bench.footer).isEqualTo("3 files +2 -2");
    bench.prompt("echo more >> edited");

    assertThat(bench.command("diff"))
        .contains("1 file changed by the prompt \"work\"", "+2 more")
        .doesNotContain("deleted");
    assertThat(bench.command("diff session"))
        .contains("3 files", "-1 a", "+2 more", "deleted (deleted)", "new/deep/made (new)");
    bench.command("undo");
    assertThat(bench.files()).isEqualTo(second);
    assertThat(bench.command("undo"))
        .contains(
            "Undo changes?",
            "Restore\n  edited\n",
            "Remove\n  new/deep/made\n",
            "Bring back\n  deleted\n");
    assertThat(bench.files()).isEqualTo(first);
    assertThat(bench.project.resolve("new")).doesNotExist();
    assertThat(bench.permissions("edited")).isEqualTo("rw-------");
    assertThat(bench.footer).isEmpty();
    assertThat(bench.command("undo")).isEqualTo("Nothing to undo.");

    bench.launch("one");
    assertThat(bench.undo.beforeRequest())
        .hasSize(2)
        .last()
        .extracting(Note::text)
        .asString()
        .contains("undid", "Removed: new/deep/made");
    assertThat(bench.undo.beforeRequest()).isEmpty();
    bench.undo.runEnded(false);
    assertThat(bench.command("redo")).contains("Redo changes?");
    assertThat(bench.files()).isEqualTo(second);
  }

  @Test
  void theUsersLaterWorkStaysUnlessTheyChooseAndEvenThenComesBack() throws Exception {
    given("echo 0 > both; echo 0 > agents");
    bench.prompt("echo 1 > both; echo 1 > agents");
    bench.sh("echo mine > other");
    // The same size and the same time, and only after the dialog has opened.
    bench.duringDialog =
        () -> bench.sh("cp -p both ../stamp; echo 2 > both; touch -r ../stamp both");

    assertThat(bench.command("undo", UndoWording.OVERWRITE))
        .contains("Keep: changed again since\n  both\n");
    assertThat(bench.dialogs).hasSize(2);
    assertThat(bench.files()).isEqualTo(Map.of("both", "0\n", "agents", "0\n", "other", "mine\n"));
    bench.command("redo");
    assertThat(bench.files()).contains(entry("both", "2\n"), entry("agents", "1\n"));

    bench.sh("echo 3 > both");
    bench.command("undo");
    assertThat(bench.files()).isEqualTo(Map.of("both", "3\n", "agents", "0\n", "other", "mine\n"));
  }

  @Test
  void whatWasPrivateComesBackPrivateAndALostRepositoryIsNamed() throws Exception {
    given(
        "echo .env > .gitignore; mkdir -p keys nested; git init -q --template= nested; echo 1 | tee .env replaced keys/a nested/a");
    assertThat(bench.command("undo")).isEqualTo("Nothing to undo.");
    // After the first checkpoint, and in a way that git does not notice.
    bench.sh("touch key; chmod 600 .env key; chmod 640 replaced; chmod 700 keys");
    String script =
        "rm -r .env key keys replaced nested; echo 2 | tee replaced made; chmod 400 made";
    bench.begin("work");
    bench.call(ToolCall.bash("id", script, bench.project), () -> bench.sh(script));
    bench.undo.runEnded(false);
    String lost = "nested/.git: deleted; the repository's files come back, its history does not";

    assertThat(bench.command("undo")).contains("Cannot undo\n  " + lost);

    assertThat(
            List.of(
                bench.permissions(".env"),
                bench.permissions("key"),
                bench.permissions("replaced"),
                bench.permissions("keys")))
        .containsExactly("rw-------", "rw-------", "rw-r-----", "rwx------");
    bench.command("redo");
    assertThat(bench.permissions("made")).isEqualTo("r--------");
    assertThat(bench.undo.beforeRequest().get(0).text()).contains("Not undone: " + lost);
  }

  @Test
  void aFullStoreDropsItsOlderCheckpoints() throws Exception {
    bench.settings("{'maxStoreMegabytes': 1}");
    given("true");
    for (int prompt = 0; prompt < 2; prompt++) bench.prompt("head -c 400000 /dev/urandom > a");
    Map<String, String> before = bench.files();
    bench.prompt("head -c 400000 /dev/urandom > a");
    assertThat(bench.store().measure()).isLessThan(1 << 20);
    bench.command("undo");
    assertThat(bench.files()).isEqualTo(before);
    assertThat(bench.command("undo")).isEqualTo("Nothing to undo.");
  }

  @Test
  void aLongSessionStoresNoMoreForEachCallAndOlderJournalsAreRead() throws Exception {
    given("true");
    bench.begin("work");
    bench.write("a", "");
    Path journal = Walk.children(bench.store().journals()).get(0);
    String drafted = Files.readString(journal);
    for (int call = 0; call < 150; call++)
      for (String folder : List.of("", "../"))
        bench.call(
            ToolCall.write("id", bench.project.resolve(folder + call), "", bench.project),
            () -> {});
    assertThat(journal).hasContent(drafted);
    bench.undo.runEnded(false);

    ObjectNode stored = (ObjectNode) Json.tree(Files.readString(journal));
    ObjectNode step = (ObjectNode) stored.at("/done/0");
    assertThat(step.path("beyond")).hasSize(100);
    step.remove(List.of("permissions"));
    step.putArray("beyond");
    stored.withArrayProperty("done").addAll(Collections.nCopies(600, step));
    Files.writeString(journal, stored.toString());
    assertThat(Journal.read(journal, any -> true).done()).hasSize(601);
    bench.command("undo");
    assertThat(bench.files()).isEmpty();

    Files.writeString(journal, "{\"version\": 1}");
    assertThat(bench.command("undo")).contains("is damaged; delete it");
  }

  @Test
  void changedIgnoreRulesNeverCostAFile() throws Exception {
    Map<String, String> before =
        given(
            "printf '.env\\ndata/\\n' > .gitignore; echo key > .env; mkdir data; echo 1 > data/a; echo 1 > notes");
    bench.prompt("echo notes > .gitignore; echo 2 > notes");

    assertThat(bench.command("undo"))
        .contains(".env: was ignored", "data/: was ignored")
        .doesNotContain("Remove");
    assertThat(bench.files()).isEqualTo(before);
  }

  @Test
  void coversIgnoredFilesThatACallNamesAndListsWhatItCannot() throws Exception {
    bench.settings("{'maxFileMegabytes': 1}");
    given(
        "printf '*.env\\nout/\\ncache/\\n' > .gitignore; echo a > a.env; echo b > b.env; mkdir out cache; touch out/old cache/x; echo small > grows; head -c 2000000 /dev/zero > shrinks");
    bench.begin("work");
    for (String path : List.of("a.env", "new.env", "out/new", "../elsewhere"))
      bench.write(path, "agent");
    String script =
        "rm b.env; rm -r cache; head -c 2000000 /dev/zero > grows; echo small > shrinks";
    bench.call(ToolCall.bash("id", script, bench.project), () -> bench.sh(script));
    bench.undo.runEnded(false);

    assertThat(bench.command("undo"))
        .contains(
            "elsewhere: outside",
            "grows: past the size limit",
            "shrinks: was past the size limit",
            "cache/: deleted, and was ignored");
    assertThat(bench.files())
        .containsOnlyKeys(".gitignore", "a.env", "b.env", "out/old", "grows", "shrinks")
        .contains(entry("a.env", "a\n"), entry("shrinks", "small\n"));
  }

  @Test
  void neverWritesThroughASymlinkOrOverAFolderOfTheUsers() throws Exception {
    given("mkdir src ../away; echo 1 > src/a; echo 1 > thing; echo theirs > ../away/a");
    bench.prompt("rm -r src thing; mkdir thing; touch thing/agents");
    bench.sh("ln -s ../away src; echo mine > thing/mine");

    assertThat(bench.command("undo"))
        .contains("src/a: src is no longer a folder", "thing: a folder with other files");
    assertThat(bench.files()).isEqualTo(Map.of("src", "->../away", "thing/mine", "mine\n"));
    assertThat(home.resolve("away/a")).hasContent("theirs");
  }

  @Test
  void leavesTheUsersRepositoryAndItsConfigurationAlone() throws Exception {
    String commit = "git -c user.name=n -c user.email=e commit -q";
    Map<String, String> before =
        given(
            "git init -q --template=; git init -q --template= nested; echo 1 > nested/a; echo forced > .gitignore; echo 1 > forced; git add -f forced;"
                + "printf 'a\\r\\n$Id: x $\\n' > text; echo '* text eol=lf ident filter=bad' > .gitattributes;"
                + "for scope in local global; do git config --$scope core.fsmonitor 'touch ran'; git config --$scope filter.bad.clean 'touch ran'; done");
    bench.variables.put("GIT_INDEX_FILE", bench.project.resolve(".git/index").toString());
    bench.launch("one");
    bench.prompt("echo 2 | tee nested/a forced text");
    bench.command("undo");
    assertThat(bench.files()).isEqualTo(before);

    bench.prompt("rm .git/config ~/.gitconfig; " + commit + " -m one");
    assertThat(bench.command("undo")).contains("Cannot undo\n  Commits");
  }

  @Test
  void anUndoThatStopsHalfwayCanBeTakenBackOrFinished() throws Exception {
    Map<String, String> before = given("mkdir sub; echo 0 | tee a sub/b");
    bench.prompt("echo 1 | tee a sub/b");
    bench.sh("mkdir -p sub/.pisup-undo.tmp/in-the-way");
    bench.command("undo");
    assertThat(bench.notices).last().asString().contains("Could not undo 1 file", "sub/b");
    assertThat(bench.files()).isEqualTo(Map.of("a", "0\n", "sub/b", "1\n"));

    bench.sh("rm -r sub/.pisup-undo.tmp");
    bench.launch("one");
    assertThat(bench.undo.beforeRequest().get(0).text()).contains("stopped partway");
    bench.undo.runEnded(false);
    bench.command("redo");
    assertThat(bench.files()).isEqualTo(Map.of("a", "1\n", "sub/b", "1\n"));
    bench.command("undo");
    assertThat(bench.files()).isEqualTo(before);
  }

  @Test
  void aPromptWhoseEndWasNotSeenIsUndoneOnlyOnRequest() throws Exception {
    given("echo 0 > a");
    bench.begin("work");
    bench.write("a", "1");
    assertThat(bench.command("undo")).contains("while the agent runs");
    bench.launch("one");

    assertThat(bench.command("undo", -1)).contains("may be yours\n  a\n").doesNotContain("Restore");
    bench.command("undo", UndoWording.OVERWRITE);
    assertThat(bench.files()).isEqualTo(Map.of("a", "0\n"));
  }

  @Test
  void aContinuedRunIsOneStepAndSessionsKeepTheirOwn() throws Exception {
    given("true");
    bench.prompt("touch first");
    bench.undo.runStarted();
    bench.write("second", "");
    bench.undo.runEnded(false);
    try (Workbench other = new Workbench(home, "project")) {
      other.launch("two");
      other.prompt("touch theirs");
      bench.command("undo");
      assertThat(bench.files()).containsOnlyKeys("theirs");
      other.command("undo");
      assertThat(bench.files()).isEmpty();
    }
  }

  @Test
  void oldCheckpointsArePrunedAndADamagedIndexIsRebuilt() throws Exception {
    given("echo old > a");
    bench.prompt("echo new > a");
    Path store = bench.store().folder;
    Path old = store.resolve("objects/33/67afdbbf91e638efe983616377c60477cc6612");
    assertThat(old).exists();
    Files.writeString(store.resolve("index"), "torn");
    Files.writeString(store.resolve("index.lock"), "");
    Path unused = Files.createDirectory(store.resolveSibling("unused"));

    bench.clock = Clock.offset(bench.clock, Duration.ofDays(31));
    bench.launch("one");
    assertThat(bench.command("undo")).isEqualTo("Nothing to undo.");
    assertThat(old).doesNotExist();
    assertThat(unused).doesNotExist();
    bench.prompt("rm a");
    bench.command("undo");
    assertThat(bench.files()).isEqualTo(Map.of("a", "new\n"));
  }

  @ParameterizedTest
  @CsvSource({
    "PISUP_UNDO_MAX_FILES, 1, over 1 files",
    "PATH, /nowhere, git was not found",
    "HOME, project, home folder",
    "XDG_STATE_HOME, project/a, project/a"
  })
  void saysOnceThatItIsOff(String variable, String value, String reason) throws Exception {
    bench.sh("touch a b");
    bench.variables.put(variable, value.replace("project", bench.project.toString()));
    bench.launch("one");
    bench.begin("look");
    bench.call(ToolCall.bash("id", "ls", bench.project), () -> {});
    assertThat(bench.notices).isEmpty();

    bench.prompt(() -> {});
    bench.prompt(() -> {});
    assertThat(bench.notices).singleElement().asString().startsWith("Undo is off").contains(reason);
  }
}
