package dev.pisup.supervisor.settings;

import static java.util.stream.Collectors.joining;

import dev.pisup.config.Places;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * An installed extension that does a job of pisup's.
 *
 * @param steps how to move from it, its removal last; none where only the user can judge that
 */
public record ReplacedExtension(PiExtension extension, List<Repair> steps) {
  public static final String TOPIC = "Extensions";

  /** A package of several extensions, of which pisup replaces only the monitors. */
  private static final String BUNDLE = "pi-project-workflows";

  private static final String IN_BUNDLE = "pi-behavior-monitors";
  private static final List<String> WITHOUT_MONITORS = List.of("!*monitor*", "!**/*-monitors/**");

  /** pisup does not read their rules, so removing them would drop those. */
  private static final Set<String> WITH_OWN_RULES =
      Set.of("pi-permission-system", "permission-gate");

  /** Without {@code pi-}, these are the names of unrelated extensions too. */
  private static final Set<String> COMMON_WORDS = Set.of("tools", "formatter");

  public static List<ReplacedExtension> find(Configs configs) {
    List<ReplacedExtension> found = new ArrayList<>();
    for (PiExtension extension : PiExtension.installed(configs))
      for (Declaration declaration : configs.declarations())
        declaration.replaces().stream()
            .filter(replaced -> is(extension, replaced))
            .findFirst()
            .ifPresent(
                replaced ->
                    found.add(
                        new ReplacedExtension(
                            extension, steps(extension, replaced, declaration, configs))));
    return found;
  }

  public String text() {
    return "The pi extension "
        + extension.name()
        + " does a job that pisup does too, so both would act";
  }

  public String advice(Places places) {
    if (steps.isEmpty())
      return "pisup does not read its settings. Once you no longer need it: "
          + extension.removal(places).what()
          + ".";
    boolean onlyRemoval =
        steps.size() == 1
            && extension.origin() == PiExtension.Origin.PACKAGE
            && !isBundle(extension);
    if (onlyRemoval)
      return "Run `pisup doctor --fix`, or `pi remove "
          + (extension.settings().startsWith(places.agent()) ? "" : "-l ")
          + extension.entry()
          + "`.";
    return "Run `pisup doctor --fix`. By hand: "
        + steps.stream().map(step -> step.what() + ".").collect(joining(" "));
  }

  private static boolean is(PiExtension extension, String replaced) {
    if (isBundle(extension))
      return replaced.equals(IN_BUNDLE) && !extension.filter().containsAll(WITHOUT_MONITORS);
    return extension.bareNames().stream()
        .map(name -> name.replaceFirst("-extensions?$", ""))
        .anyMatch(
            name ->
                name.equals(replaced)
                    || (replaced.equals("pi-" + name) && !COMMON_WORDS.contains(name)));
  }

  private static boolean isBundle(PiExtension extension) {
    return extension.bareNames().contains(BUNDLE);
  }

  private static List<Repair> steps(
      PiExtension extension, String replaced, Declaration declaration, Configs configs) {
    // Several authors publish a "pi-tools".
    boolean namesake =
        replaced.equals("pi-tools")
            && !(extension.entry() + extension.name())
                .toLowerCase(Locale.ROOT)
                .contains("jademind");
    boolean inseparable = isBundle(extension) && extension.origin() != PiExtension.Origin.PACKAGE;
    if (WITH_OWN_RULES.contains(replaced) || namesake || inseparable) return List.of();
    boolean everywhere = extension.settings().startsWith(configs.places().agent());
    List<Repair> steps = new ArrayList<>(declaration.beforeRemoving(replaced, everywhere, configs));
    steps.add(
        isBundle(extension)
            ? extension.narrowing(WITHOUT_MONITORS, configs.places())
            : extension.removal(configs.places()));
    return steps;
  }
}
