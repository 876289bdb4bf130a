package dev.pisup.supervisor.secrets;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
  private static final String RANDOM = "q7Rz2LmK9xTb4Wn8Vc3Jd6Hs1Pf5Gy0AeUiO";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git clone https://me:%s@host/x",
        "curl -H 'Authorization: Bearer %s' x",
        "API_TOKEN=%s make",
        "login --password %s",
        "echo ghp_%s",
        "curl -u me:%s x",
        "mysql -u root -p%s db",
        "{\"apiKey\":\"%s\"}"
      })
  void masksWhatMayBeASecret(String template) {
    assertThat(Secrets.mask(template.formatted(RANDOM)))
        .contains("[secret]")
        .doesNotContain(RANDOM.substring(0, 6))
        .startsWith(template.substring(0, 4));
  }

  @Test
  void leavesOrdinaryCommandsAlone() {
    String command = "grep -rn token src && TOKEN=$OTHER make task-runner-for-the-whole-project";
    assertThat(Secrets.mask(command)).isEqualTo(command);
  }

  @Test
  void findsAPrivateKeyByItsBody() {
    String header = "-----BEGIN OPENSSH " + "PRIVATE KEY-----";
    assertThat(Secrets.find(header + "\n" + RANDOM + "A".repeat(12) + RANDOM.repeat(4))).hasSize(1);
    assertThat(Secrets.find(header + "\\nProc-Type: 4,ENCRYPTED\\n" + RANDOM)).hasSize(1);
    assertThat(Secrets.find("if (text.startsWith('" + header + "')) " + RANDOM.repeat(4)))
        .isEmpty();
    assertThat(Secrets.find(header + "\n...\n")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gsk_%s",
        "whsec_%s",
        "dop_v1_%s",
        "aws_secret_access_key = %s1234",
        "postgres://app:%s@db.internal"
      })
  void findsOtherFormats(String template) {
    assertThat(Secrets.find(template.formatted(RANDOM))).hasSize(1);
  }

  @Test
  void findsKeysButNotPlaceholders() {
    assertThat(Secrets.find("postgres://postgres:postgres@db mysql://root:devpass@localhost"))
        .isEmpty();
    assertThat(Secrets.find("key = sk-ant-" + RANDOM))
        .extracting(Secrets.Match::label)
        .containsExactly("Anthropic API key");
    assertThat(Secrets.find("ghp_" + "x".repeat(36) + " password = '<your-password>'")).isEmpty();
  }

  @Test
  void findsEachKeyOnceWhereverItStandsButNotInsideAWord() {
    String key = "ghp_" + RANDOM;
    String text = "sk-ant-" + RANDOM + " 漢" + key + " x" + key + "\n" + key;

    assertThat(Secrets.find(text))
        .extracting(match -> text.substring(match.from(), match.to()))
        .containsExactly(key, key, "sk-ant-" + RANDOM);
    assertThat(Secrets.find("PassWord = '" + RANDOM + "'")).hasSize(1);
  }
}
