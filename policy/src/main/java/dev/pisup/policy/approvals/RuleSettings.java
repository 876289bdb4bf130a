package dev.pisup.policy.approvals;

import dev.pisup.config.settings.InProject;
import dev.pisup.config.settings.Section;
import dev.pisup.config.settings.Setting;
import java.util.List;

/** The {@code rules} section. Deny beats ask, which beats allow. */
public record RuleSettings(Allowed allow, Restricted ask, Restricted deny) {
  public static final Section<RuleSettings> SECTION =
      new Section<>(
          "rules",
          new RuleSettings(
              new Allowed(List.of(), List.of(), List.of(), false),
              Restricted.NONE,
              Restricted.NONE));

  public record Allowed(
      @Setting(
              value = "Commands that run without asking, such as `npm test *`.",
              joins = true,
              check = CommandRule.Check.class)
          List<String> commands,
      @Setting(
              value = "Files that are written and edited without asking, such as `docs/**`.",
              joins = true,
              check = PathRule.Check.class)
          List<String> paths,
      @Setting(
              value = "Tools that run without asking, such as `mcp__docs__*`.",
              joins = true,
              check = RuleText.ToolCheck.class)
          List<String> tools,
      @Setting(
              "Whether commands that only read from a remote run without asking, such as `gh pr view`, `git fetch` and `npm view`.")
          boolean remoteReads) {}

  public record Restricted(
      @Setting(
              value = "Commands to restrict even in `yolo`, such as `git push`.",
              project = InProject.AT_ONCE,
              joins = true,
              restricts = true,
              check = CommandRule.Check.class)
          List<String> commands,
      @Setting(
              value = "Files whose changes are restricted, even in `yolo`.",
              project = InProject.AT_ONCE,
              joins = true,
              restricts = true,
              check = PathRule.Check.class)
          List<String> paths,
      @Setting(
              value = "Files whose reading is restricted too.",
              project = InProject.AT_ONCE,
              joins = true,
              restricts = true,
              check = PathRule.Check.class)
          List<String> reads,
      @Setting(
              value = "Tools to restrict even in `yolo`, such as `mcp__db__*`.",
              project = InProject.AT_ONCE,
              joins = true,
              restricts = true,
              check = RuleText.ToolCheck.class)
          List<String> tools) {
    static final Restricted NONE = new Restricted(List.of(), List.of(), List.of(), List.of());
  }
}
