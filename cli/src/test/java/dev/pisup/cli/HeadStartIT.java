package dev.pisup.cli;

import static dev.pisup.cli.demo.Reply.Call.bash;
import static dev.pisup.cli.demo.Reply.call;
import static dev.pisup.cli.demo.Reply.say;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tmux;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The launcher starts pi before Java is up, and nothing but the speed may tell. */
@EnabledOnOs(OS.LINUX)
class HeadStartIT {
  /** Notes its surroundings in a file named after its process, and waits for a key. */
  private static final String STAND_IN =
      """
      [[ $1 == --version ]] && exec echo 1.10.0
      touch ~/go
      { printf '%s\\n' "$@"; stty -a; ls /proc/self/fd
        # The C library keeps the signals from 32 on for itself.
        grep -E '^Sig(Blk|Ign)' /proc/self/status | while read -r set mask; do echo $set $((0x$mask & 0x7fffffff)); done
        (( $(cut -d' ' -f6 /proc/$$/stat) == $$ )) && echo leads a session; : </dev/tty && echo has a terminal
        env | grep -Ev '^(_|PISUP_SOCKET.*|TMUX)=' | sort; } > ~/seen.$$
      echo "pi $$ in ${PISUP_SOCKET%/*} ready"; read -r
      """;

  /** After a head start, lets Java begin only once {@code ~/go} exists. */
  private static final String PATIENT_JAVA =
      """
      #!/bin/sh
      case "$*" in *headStart=[0-9]*) until [ -e ~/go ]; do sleep 0.02; done ;; esac
      exec %s/bin/java "$@"
      """
          .formatted(System.getProperty("java.home"));

  /** Lets Java begin once pi has failed to reach a socket. */
  private static final String ON_REFUSAL =
      """
      const net = require('node:net'), { connect } = net.Socket.prototype;
      net.Socket.prototype.connect = function (...rest) {
        this.once('error', () => require('node:fs').writeFileSync(`${process.env.HOME}/go`, ''));
        return connect.apply(this, rest);
      };""";

  @AutoClose private final Sandbox box = new Sandbox();
  private final Path cache = box.home.resolve("cache/pisup");

  private record Run(String surroundings, boolean hadHeadStart) {}

  @BeforeEach
  void startOnce() throws IOException {
    Tools.system("perl", "perl-base");
    box.set("XDG_CACHE_HOME", cache.getParent().toString());
    box.set("TMPDIR", box.home.toString());
    box.set("PISUP_PI", box.script("~/stand-in", STAND_IN).toString());
    box.executable("~/jdk/bin/java", PATIENT_JAVA);
    box.set("JAVA_HOME", box.home.resolve("jdk").toString());
    assertThat(run().hadHeadStart()).as("with an empty cache").isFalse();
  }

  private Run run(String... arguments) throws IOException {
    Tmux terminal =
        box.terminal(
                Stream.concat(Stream.of(Tools.LAUNCHER.toString()), Stream.of(arguments)).toList())
            .await("ready");
    String[] words = terminal.screen().strip().split("\\s+");
    Path folder = Path.of(words[3]);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder)))
        .isEqualTo("rwx------");
    boolean early = folder.endsWith("" + terminal.pisup().pid());
    terminal.keys("Enter").await("exit=0");
    assertThat(folder).doesNotExist();
    Files.delete(box.home.resolve("go"));
    return new Run(Files.readString(box.home.resolve("seen." + words[1])), early);
  }

  @Test
  void piFindsTheSameSurroundingsEitherWay() throws IOException {
    box.set("LC_ALL", "POSIX").set("PISUP_JVM", "-Dunused=1").set("OSC7577_TOKEN", "secret");

    Run early = run("--yolo", "writes", "--model", "two words", "-c");
    Run late = run("--yolo", "writes", "--", "--model", "two words", "-c");

    assertThat(early.hadHeadStart()).isTrue();
    assertThat(late.hadHeadStart()).isFalse();
    assertThat(early.surroundings())
        .contains("two words\n-c\n", "rows 29; columns 100", "leads a session", "has a terminal")
        .isEqualTo(late.surroundings());
  }

  @Test
  void aPromptOnTheCommandLineGetsNoHeadStart() throws IOException {
    assertThat(run("-c", "delete it all").hadHeadStart()).isFalse();
  }

  @Test
  void thereIsNoneWhereTheSocketWouldBeOpenToOthersOrItsPathTooLong() throws IOException {
    // Java is to begin once perl has refused, or pi has started.
    box.onPath(
        box.script(
                "~/bin/perl",
                "(while grep -q '^State:.[^Z]' /proc/$$/status; do sleep 0.02; done; touch ~/go) 9>&- &\nexec "
                    + Tools.system("perl", "perl-base")
                    + " \"$@\"")
            .getParent());
    Path shared = Files.createDirectory(box.home.resolve("pisup-.d"));
    Files.setPosixFilePermissions(shared, PosixFilePermissions.fromString("rwxrwxrwx"));
    assertThat(run().hadHeadStart()).isFalse();

    box.set("TMPDIR", Files.createDirectory(box.home.resolve("long".repeat(25))).toString());
    assertThat(run().hadHeadStart()).isFalse();
  }

  @Test
  void pisupStartsPiItselfWhenPerlFails() throws IOException {
    box.onPath(box.script("~/bin/perl", "echo broken >&2; touch ~/go; exit 1").getParent());
    assertThat(run().hadHeadStart()).isFalse();
  }

  @Test
  void aPiThatMayHaveLoadedADamagedBridgeIsReplaced() throws IOException {
    Files.writeString(
        Path.of(Files.readString(cache.resolve("bridge/latest")).strip()),
        "export default () => {};");
    box.script(
        "~/bin/pi",
        "[[ $1 == --version ]] || { echo $$ >> ~/starts; touch ~/go; }; exec pi \"$@\"");
    box.set("PISUP_PI", box.home.resolve("bin/pi").toString());
    box.model.add(call(bash("touch marker")), say("finished"));

    Tmux terminal = box.start(Pi.FULLSCREEN).submit("go").awaitDialog("touch marker");

    List<String> starts = Files.readAllLines(box.home.resolve("starts"));
    assertThat(starts).hasSize(2);
    assertThat(ProcessHandle.of(Long.parseLong(starts.get(0)))).isEmpty();
    terminal.keys("Escape").await("finished").quit();
    assertThat(box.project).isEmptyDirectory();
  }

  @Test
  void piWaitsForAJavaThatIsSlowerThanItself() throws IOException {
    box.set("PISUP_PI", "pi")
        .set("NODE_OPTIONS", "--require " + box.write("~/probe.cjs", ON_REFUSAL));
    box.model.add(call(bash("touch marker")), say("finished"));

    box.start(Pi.FULLSCREEN)
        .submit("/yolo")
        .awaitFooter("writes")
        .submit("go")
        .allow("touch marker")
        .await("finished")
        .quit();

    assertThat(box.project.resolve("marker")).exists();
  }
}
