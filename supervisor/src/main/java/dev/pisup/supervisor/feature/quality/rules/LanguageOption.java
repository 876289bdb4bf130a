package dev.pisup.supervisor.feature.quality.rules;

import java.util.Locale;

/** The switches inside a language's object. */
public enum LanguageOption {
  SEMGREP(LanguageKey.TYPESCRIPT, true),
  BIOME_UNSAFE_AUTOFIX(LanguageKey.TYPESCRIPT, false),
  OXLINT_TSGOLINT(LanguageKey.TYPESCRIPT, false),
  CREDO(LanguageKey.ELIXIR, true),
  SOBELOW(LanguageKey.ELIXIR, true),
  LIVEVIEW_CHECKS(LanguageKey.ELIXIR, true),
  DEPS_AUDIT(LanguageKey.ELIXIR, true),
  XREF_WARNINGS(LanguageKey.ELIXIR, true),
  MIX_COMPILE_WARNINGS(LanguageKey.ELIXIR, false);

  final LanguageKey language;
  final boolean whenAbsent;

  LanguageOption(LanguageKey language, boolean whenAbsent) {
    this.language = language;
    this.whenAbsent = whenAbsent;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
