package dev.pisup.bubblewrap;

import dev.pisup.config.Places;
import dev.pisup.config.UserFile;
import dev.pisup.supervisor.process.CommandSandbox;
import dev.pisup.supervisor.process.HostSystem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Finds the programs that a sandbox needs, and says what to do when they do not work. */
public final class Bubblewrap implements CommandSandbox.Backend {
  private static final Path APPARMOR_LIMIT =
      Path.of("/proc/sys/kernel/apparmor_restrict_unprivileged_userns");

  /** Each by its whole path. */
  record SystemPrograms(Path bwrap, Path nsenter, Path mount, Path cat, Path bash) {}

  @Override
  public void check(Places places) throws CommandSandbox.Unavailable {
    programs(places);
  }

  @Override
  public CommandSandbox open(
      Places places, Path project, List<Integer> hostPorts, CommandSandbox.Listener listener)
      throws CommandSandbox.Unavailable, InterruptedException {
    SystemPrograms programs = programs(places);
    try {
      return BubblewrapSandbox.open(programs, places, project, hostPorts, listener);
    } catch (IOException failed) {
      String cause = String.valueOf(failed.getMessage());
      throw new CommandSandbox.Unavailable(
          cause, cure(cause, UserFile.read(APPARMOR_LIMIT).text().startsWith("1")));
    }
  }

  static String cure(String cause, boolean appArmorLimits) {
    if (cause.contains("bwrap: Unknown option")) return "Install bubblewrap 0.5 or newer.";
    if (!cause.matches("(?s).*(bwrap|nsenter): .*")) return "Mend that, and enter the mode again.";
    return appArmorLimits
        ? "AppArmor keeps programs from making user namespaces. Allow bubblewrap to: `sudo apt install apparmor-profiles"
            + " && sudo cp /usr/share/apparmor/extra-profiles/bwrap-userns-restrict /etc/apparmor.d/"
            + " && sudo apparmor_parser -r /etc/apparmor.d/bwrap-userns-restrict`."
        : "Allow unprivileged user namespaces (the sysctls user.max_user_namespaces and"
            + " kernel.unprivileged_userns_clone). A container must be started with the right to make them.";
  }

  private static SystemPrograms programs(Places places) throws CommandSandbox.Unavailable {
    if (!HostSystem.THIS.isLinux())
      throw new CommandSandbox.Unavailable(
          "the sandbox needs Linux",
          "Use the mode writes with grants, or run pisup in a Linux machine.");

    return new SystemPrograms(
        find(places, "bwrap", "bubblewrap"),
        find(places, "nsenter", "util-linux"),
        find(places, "mount", "mount"),
        find(places, "cat", "coreutils"),
        find(places, "bash", "bash"));
  }

  private static Path find(Places places, String program, String inPackage)
      throws CommandSandbox.Unavailable {
    return places
        .program(program)
        .orElseThrow(
            () ->
                new CommandSandbox.Unavailable(
                    program + " is not on PATH",
                    "Install the package "
                        + inPackage
                        + ", as with `sudo apt install "
                        + inPackage
                        + "`."));
  }
}
