package dev.pisup.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.demo.Reply;
import dev.pisup.cli.harness.Outcome;
import dev.pisup.cli.harness.Pi;
import dev.pisup.cli.harness.Sandbox;
import dev.pisup.cli.harness.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InstallIT {
  @AutoClose private final Sandbox box = new Sandbox();

  private Outcome succeeds(Object... command) {
    Outcome outcome =
        Outcome.of(Arrays.stream(command).map(Object::toString).toList(), box.places(), "");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome;
  }

  private void supervisesPi(Path command) {
    box.model.add(Reply.call(Reply.Call.bash("touch marker")), Reply.say("finished"));
    box.start(List.of(command.toString()), Pi.FULLSCREEN)
        .submit("go")
        .allow("touch marker")
        .await("finished")
        .quit();
    assertThat(box.project.resolve("marker")).exists();
  }

  @Test
  void theArchiveRunsFromAPathWithSpacesThroughALink() throws IOException {
    String name = box.run("--version").out().strip().replace(' ', '-');
    Path folder = Files.createDirectory(box.home.resolve("with spaces"));
    succeeds("tar", "-xzf", Tools.CHECKOUT.resolve("cli/target/" + name + ".tar.gz"), "-C", folder);

    assertThat(folder.toFile().list()).containsExactly(name);
    assertThat(folder.resolve(name).toFile().list())
        .containsOnly(
            "bin", "lib", "pisup.jar", "completions", "LICENSE", "NOTICE.md", "README.md", "docs");
    supervisesPi(
        Files.createSymbolicLink(
            box.home.resolve("link"), Path.of("with spaces", name, "bin/pisup")));
  }

  @Test
  void theScriptInstallsAndUninstalls() throws IOException {
    Path prefix = box.home.resolve("prefix");
    Path script = Tools.CHECKOUT.resolve("install.sh");
    succeeds(script, "--prefix", prefix);

    supervisesPi(prefix.resolve("bin/pisup"));
    // With sharing forced on, the JVM fails unless it accepts the class archive.
    box.set("PISUP_JVM", "-Xshare:on -Xlog:class+load");
    assertThat(succeeds(prefix.resolve("bin/pisup"), "--version").out())
        .contains("dev.pisup.cli.Main source: shared objects file");

    succeeds(script, "--prefix", prefix, "--uninstall");
    try (Stream<Path> left = Files.walk(prefix)) {
      assertThat(left).allMatch(path -> Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "bash | source $0; COMP_WORDS=(pisup settings s); COMP_CWORD=2; _pisup; echo ${COMPREPLY[@]}",
        "zsh  | compadd() { echo $@ }; words=(pisup settings s); CURRENT=3; source $0",
        "fish | source $argv[1]; complete -C 'pisup settings s'"
      })
  void completionsOfferSubcommands(String shell, String script) {
    Path completions = box.write("~/completions", box.run("completions", shell).out());
    Path program = Tools.system(shell, shell);
    assertThat(succeeds(program, "-c", script, completions).out())
        .contains("show", "set", "schema")
        .doesNotContain("demo");
    assertThat(succeeds(program, "-c", script.replace("settings", "hooks"), completions).out())
        .contains("status");
  }
}
