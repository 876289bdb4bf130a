package dev.pisup.cli.hooks;

import static java.util.stream.Collectors.joining;

import dev.pisup.cli.command.Console;
import dev.pisup.config.Value;
import dev.pisup.policy.agents.Adapter;
import dev.pisup.policy.agents.Adapters;
import dev.pisup.policy.agents.HookInstaller;
import dev.pisup.policy.agents.Moment;
import dev.pisup.policy.hooks.HookPolicy;
import dev.pisup.supervisor.guards.Guard;
import dev.pisup.supervisor.hooks.EventType;
import dev.pisup.supervisor.hooks.Hook;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The verbs of {@code pisup hooks} that change nothing. Each returns its exit status. */
record HookReports(Console console, ProjectHooks project, boolean verbose) {
  int detect() {
    for (Adapter adapter : Adapters.ALL) {
      console.say(title(adapter, adapter.isDetected(console.places())));
      events(adapter);
    }
    console.say("Detected " + detected() + "/" + Adapters.ALL.size() + " tools");
    return 0;
  }

  int list() throws InterruptedException {
    guards();
    for (Hook hook : project.hooks().stream().sorted(Comparator.comparing(Hook::phase)).toList()) {
      console.say("[" + hook.phase() + "] " + hook.name() + (hook.enabled() ? "" : " (disabled)"));
      String events = hook.events().stream().map(EventType::id).collect(joining(", "));
      console.say(
          "    id: " + hook.id() + "  priority: " + hook.priority() + "  events: " + events);
    }
    return project.isIncomplete() ? 1 : 0;
  }

  int status(List<Adapter> adapters) throws InterruptedException {
    List<Hook> hooks = project.hooks();
    HookPolicy policy = project.policy();
    String state =
        !policy.isTrusted()
            ? " (not trusted)"
            : policy.failure().isPresent() ? " (does not load)" : "";
    console.say(
        "Config: "
            + policy.config().map(file -> console.places().display(file) + state).orElse("none"));
    guards();
    console.say("Hooks:  " + hooks.size());
    console.say("Tools:  " + detected() + " detected");
    HookInstaller installer =
        new HookInstaller(console.places(), console.out(), console.err(), true);
    for (Adapter adapter : adapters) {
      boolean absent = installer.isAbsent(adapter);
      if (absent
          && !adapter.isDetected(console.places())
          && !verbose
          && adapters.size() == Adapters.ALL.size()) continue;
      String installed =
          absent ? "not installed" : installation(installer, adapter, project.moments(hooks));
      console.say(title(adapter, !absent) + ": " + installed);
      adapter.caveats().forEach(caveat -> console.say("    " + caveat));
      List<String> unheard =
          Arrays.stream(Moment.values())
              .filter(moment -> !adapter.events().containsKey(moment))
              .flatMap(moment -> moment.events().stream())
              .filter(type -> hooks.stream().anyMatch(hook -> hook.hears(type)))
              .map(EventType::id)
              .toList();
      if (!unheard.isEmpty()) console.say("    Never raises " + String.join(", ", unheard) + ".");
      events(adapter);
    }
    return policy.failure().isPresent() ? 1 : 0;
  }

  private String installation(HookInstaller installer, Adapter adapter, Set<Moment> moments) {
    try {
      return installer.plan(adapter, moments, installer.command(adapter, project.named())).isEmpty()
          ? "installed, blocks tool calls"
          : "installed for other hooks or options; `pisup hooks install` updates it";
    } catch (IOException unreadable) {
      return String.valueOf(unreadable.getMessage());
    }
  }

  private static String title(Adapter adapter, boolean ticked) {
    return (ticked ? "✓ " : "✗ ") + adapter.name() + " (" + adapter.id() + ")";
  }

  private void guards() {
    console.say(
        "Guards: "
            + Arrays.stream(Guard.values())
                .map(guard -> Value.word(guard) + (project.guards().has(guard) ? "" : " (off)"))
                .collect(joining(", ")));
  }

  private void events(Adapter adapter) {
    List<String> names = adapter.eventsFor(EnumSet.allOf(Moment.class));
    if (verbose) console.say("    " + names.size() + " events: " + String.join(", ", names));
  }

  private long detected() {
    return Adapters.ALL.stream().filter(adapter -> adapter.isDetected(console.places())).count();
  }
}
