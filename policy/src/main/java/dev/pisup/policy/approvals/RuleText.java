package dev.pisup.policy.approvals;

import dev.pisup.config.settings.Setting;
import dev.pisup.supervisor.workspace.Globs;
import java.util.Optional;

/** Mends what editors, chat programs and copying do to the text of a rule. */
public final class RuleText {
  /** Names the rules for tools that can never match. */
  public static final class ToolCheck implements Setting.Check {
    @Override
    public Optional<String> objection(String text) {
      return tidy(text).matches("[^\\s(),|]+")
          ? Optional.empty()
          : dead(text, "write one tool's name, with * for any part of it");
    }
  }

  private RuleText() {}

  /** With plain blanks and quotes, and without invisible characters or blanks at its ends. */
  public static String tidy(String text) {
    return text.replaceAll("\\p{Cf}|\\e\\[[0-9;]*m", "")
        .replaceAll("\\h", " ")
        .replaceAll("[\u2018\u2019]", "'")
        .replaceAll("[\u201c\u201d]", "\"")
        .strip();
  }

  static String unquoted(String text) {
    return text.replaceFirst("(?s)^([\"'`])(.*)\\1$", "$2");
  }

  static boolean namesTool(String rule, String tool) {
    return Globs.matchesWord(tidy(rule).replaceAll("[\u2010-\u2015\u2212]", "-"), tool);
  }

  /** Whether it is written as for Claude Code, such as {@code Bash(git push:*)}. */
  static boolean isForeign(String rule) {
    return rule.matches("(?s)(Bash|Read|Edit|Write)\\(.*\\)");
  }

  static Optional<String> dead(String rule, String fix) {
    return Optional.of("the rule `" + rule + "` will not match what it seems to mean; " + fix);
  }
}
