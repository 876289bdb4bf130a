package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Await;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import dev.pisup.config.Fingerprint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** pisup on a state folder that is full, then has room again, then is read-only. */
class StateFolderIT {
  private static final String FULL = "No space left on device";
  private static final String READ_ONLY = "Read-only file system";
  private static final String TRUST = "Trust this project?";

  /** A tmpfs gives out room by the page, and pages have at most this size. */
  private static final int PAGE_BYTES = 64 * 1024;

  @AutoClose private final Sandbox box = new Sandbox().sized(300, 50).set("LANGUAGE", "en");
  @AutoClose private SmallDisk disk;
  private Tmux terminal;

  @Test
  void nothingIsLostOrHalfWrittenAndNothingRunsUnasked() throws IOException {
    Path state = box.home.resolve("state");
    disk = new SmallDisk(state, box.set("XDG_STATE_HOME", state.toString()).places());
    box.write(".pi/nolo.json", "{\"safePrefixes\": [\"helm list\"]}");
    assertThat(pisup("trust").status()).isZero();
    // Leaves room for the start of a line, and not for its end.
    Files.writeString(disk.path("pisup/audit.jsonl"), "\n".repeat(PAGE_BYTES - 20));

    whileFull();
    withRoomAgain();
    whileReadOnly();

    assertThat(terminal.quit().history()).doesNotContain("Exception");
  }

  private void whileFull() throws IOException {
    Map<Path, String> before = records();
    disk.fill();
    box.write(".pi/nolo.json", "{\"safePrefixes\": [\"helm status\"]}");
    box.model.add(call(bash("touch a"), bash("touch b"), bash("mkdir refused")), say("first done"));

    terminal =
        box.launch(disk.inside(Tools.LAUNCHER.toString()), Pi.REGULAR)
            .allow(TRUST)
            .awaitGone(TRUST);
    terminal
        .submit("one")
        .awaitDialog("touch a")
        .keys("M-a")
        .awaitDialog("mkdir refused")
        .keys("Escape")
        .await("first done");

    for (String notice :
        List.of(
            "Trusted only until pisup exits",
            "The grant holds for this session only",
            "The audit log cannot be written",
            "Undo is off")) awaitNotice(notice, FULL);
    assertThat(box.project.toFile().list()).containsOnly(".pi", "a", "b");
    assertThat(pisup("trust"))
        .returns(1, Outcome::status)
        .extracting(Outcome::err)
        .asString()
        .contains(FULL);
    assertThat(pisup("doctor").out()).contains("is on a full disk");
    assertThat(records()).isEqualTo(before);
  }

  private void withRoomAgain() throws IOException {
    disk.makeRoom();
    box.model.add(call(bash("mkdir c && touch c/d")), say("second done"));

    terminal
        .submit("/reload")
        .await("Reloaded")
        .submit("two")
        .awaitDialog("mkdir c")
        .keys("M-a")
        .await("second done");
    terminal.awaitFooter("1 file").submit("/undo").allow("Undo changes?").await("Undid the prompt");

    assertThat(box.project.resolve("c/d")).doesNotExist();
    assertThat(pisup("check", "mkdir e").out()).isEqualTo("allow: granted: mkdir *\n");
    assertThat(pisup("audit"))
        .returns("", Outcome::err)
        .extracting(Outcome::out)
        .asString()
        .hasLineCount(1)
        .contains("mkdir c", "exit 0");
  }

  private void whileReadOnly() throws IOException {
    Map<Path, String> before = records();
    disk.makeReadOnly();
    box.model.add(
        call(bash("cp a f"), bash("mkdir g"), bash("ln -s a refused")), say("third done"));

    terminal
        .submit("three")
        .awaitDialog("cp a f")
        .keys("M-a")
        .awaitDialog("ln -s a refused")
        .keys("Escape")
        .await("third done");

    awaitNotice("The grant holds for this session only", READ_ONLY);
    awaitNotice("Undo is off", READ_ONLY);
    assertThat(box.project.toFile().list()).contains("f", "g").doesNotContain("refused");
    assertThat(pisup("trust", "--revoke"))
        .returns(1, Outcome::status)
        .extracting(Outcome::err)
        .asString()
        .contains(READ_ONLY);
    assertThat(records()).isEqualTo(before);
  }

  private void awaitNotice(String start, String cause) {
    Await.until(() -> assertThat(terminal.history()).containsPattern(start + ".*" + cause));
  }

  private Outcome pisup(String... arguments) {
    return Outcome.of(
        Stream.concat(disk.inside(Tools.LAUNCHER.toString()).stream(), Stream.of(arguments))
            .toList(),
        box.places(),
        "");
  }

  /** The digests of trust, grants, the audit log and undo's journals, and of any stray copy. */
  private Map<Path, String> records() throws IOException {
    try (Stream<Path> all = Files.walk(disk.path("pisup"))) {
      return all.filter(file -> file.toString().matches(".*\\.(jsonl?|tmp)"))
          .collect(Collectors.toMap(file -> file, file -> Fingerprint.of(file).digest()));
    }
  }
}
