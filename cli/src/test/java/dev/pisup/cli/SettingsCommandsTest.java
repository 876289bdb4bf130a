package dev.pisup.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pisup.cli.harness.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsCommandsTest {
  private static final String OWN = "~/.pi/agent/pisup.config.json";
  private static final String TIMEOUT = "format.commandTimeoutMs";

  private UserFolders user;

  @BeforeEach
  void folders(@TempDir Path home) throws IOException {
    user = new UserFolders(home);
  }

  @Test
  void showNamesWhereEachValueCameFrom() throws IOException {
    Path own =
        user.write(
            OWN, "{\"keys\": {\"nextMode\": \"f2\"}, \"format\": {\"commandTimeoutMs\": 5}}");
    user.set("PISUP_FORMAT_COMMAND_TIMEOUT_MS", "77");

    assertThat(user.run("settings", "show").out().replaceAll(" +", " ").lines())
        .contains(
            "keys.nextMode = \"f2\" # " + own,
            TIMEOUT + " = 77 # PISUP_FORMAT_COMMAND_TIMEOUT_MS",
            "keys.allow = \"enter\" # default");
    assertThat(user.run("settings", "get", "KEYS.nextmode")).isEqualTo(new Outcome(0, "f2\n", ""));
    assertThat(user.run("settings", "set", TIMEOUT, "6").err())
        .contains("comes from PISUP_FORMAT_COMMAND_TIMEOUT_MS");
    assertThat(own).content().contains("\"commandTimeoutMs\": 6}");
  }

  @Test
  void whatIsSetForAProjectIsTrustedAndCanBeUnset() {
    user.run("settings", "set", "--project", "keys.nextMode", "alt+m");
    assertThat(user.run("settings", "get", "keys.nextMode"))
        .isEqualTo(new Outcome(0, "alt+m\n", ""));

    user.run("trust", "--revoke");
    Outcome revoked = user.run("settings", "get", "keys.nextMode");
    assertThat(revoked.out()).isEqualTo("ctrl+y\n");
    assertThat(revoked.err()).contains("pisup trust", "keys.nextMode");

    user.run("settings", "unset", "--project", "keys.nextMode");
    assertThat(user.run("settings", "get", "keys.nextMode"))
        .isEqualTo(new Outcome(0, "ctrl+y\n", ""));
  }

  @ParameterizedTest
  @CsvSource({
    "keys.nextMod, f2, did you mean \"keys.nextMode\"",
    "keys.nextMode, hyper+y, is not a key",
    "keys.allow, y, types text",
    "keys.allow, escape, bound to another action",
    TIMEOUT + ", soon, whole number"
  })
  void aWrongSettingIsRefusedWithItsCause(String key, String value, String cause) {
    Outcome outcome = user.run("settings", "set", key, value);

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains(cause);
  }

  @Test
  void twoKeysCanChangePlacesInTheFile() throws IOException {
    user.write(OWN, "{\"keys\": {\"scrollUp\": \"pagedown\", \"scrollDown\": \"pageup\"}}");

    assertThat(user.run("settings", "get", "keys.scrollUp"))
        .isEqualTo(new Outcome(0, "pagedown\n", ""));
  }

  @Test
  void migrateLeavesANewerFileAlone() throws IOException {
    assertThat(user.run("settings", "migrate", "--preview-migrations").out())
        .isEqualTo("Migration preview (version 0 -> 0)\n  (no migration steps)\n");
    Path own = user.write(OWN, "{\"__configVersion\": 99}");
    Outcome outcome = user.run("settings", "migrate");

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains(own.toString(), "version 99");
    assertThat(own).hasContent("{\"__configVersion\": 99}");
  }

  @Test
  void doctorSeesThatPiCannotStart() throws IOException {
    user.write("~/pi/package.json", "{\"name\": \"@a/pi-coding-agent\", \"version\": \"1.10.0\"}");
    Path pi = user.write("~/pi/pi", "#!/bin/sh\necho 'SyntaxError: no such export' >&2; exit 1\n");
    assertThat(pi.toFile().setExecutable(true)).isTrue();
    user.set("PISUP_PI", pi.toString());

    Outcome outcome = user.run("doctor");

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).contains("does not start: SyntaxError: no such export", "Node.js");
  }

  @Test
  void doctorGivesEachProblemItsFix() throws IOException {
    user.write(
        "~/old-pi/package.json",
        "{\"name\": \"@mariozechner/pi-coding-agent\", \"version\": \"0.73.1\"}");
    Path pi = user.write("~/old-pi/pi", "#!/bin/sh\n");
    assertThat(pi.toFile().setExecutable(true)).isTrue();
    user.set("PISUP_PI", pi.toString());
    user.write(OWN, "{\n,");
    user.write(".pi/nolo.json", "{\"safePrefixes\": [\"make\"]}");
    user.write(
        "~/.pi/agent/settings.json",
        """
        {"packages": ["npm:@someone/pi-nolo@1.1.0", "git:example.com/someone/pi-formatter.git@v1", {"source": "npm:pi-inline-format", "extensions": []}, "npm:other"]}""");
    user.write("~/.pi/agent/extensions/pi-autoformat/config.json", "{}");
    user.write(".pi/extensions/permission-gate.ts", "");
    Outcome outcome = user.run("doctor");

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out())
        .contains(
            "Java ",
            "pi 0.73.1 loads a project's own extensions",
            "pisup.config.json:2: ",
            ".pi/nolo.json: loaded, not trusted",
            "pi remove npm:@someone/pi-nolo@1.1.0",
            "extension pi-formatter",
            "extension permission-gate")
        .doesNotContain("extension pi-autoformat", "pi-inline-format", "extension other")
        .doesNotContainPattern("(?m)^  [!✗].*\n(?!    Fix: )");
  }
}
